"""Sections 2 to 4 of the paper, with the standard library alone.

Read in this order: `parameters`, `stationary`, `joining_benefit`, `equilibrium`, `outcome`,
`model`. `appendix` is the paper's second method. `numerical_tools`, `optimize`, `formatting` and
`frozen` are tools. The modules are internal; import `Model`, `Outcome` and
`ParameterError` from `altq`.
"""
