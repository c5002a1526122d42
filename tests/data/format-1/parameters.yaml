lambda: [1/3, 3]
r: -inf
B: 1e-1
