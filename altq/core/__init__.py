"""Sections 2 to 4 of the paper, with the standard library alone.

Read in this order: `parameters`, `stationary`, `benefit`, `equilibrium`, `outcome`, `model`.
`arithmetic` holds the numerical tools and `appendix` the paper's second method.
The modules are internal; import `Model`, `Outcome` and `ParameterError` from `altq`.
"""
