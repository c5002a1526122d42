"""Sections 2 to 4 of the paper, with the standard library alone.

Read in this order: `parameters`, `stationary`, `benefit`, `equilibrium`, `outcome`, `model`.
`appendix` is the paper's second method. `arithmetic`, `formatting`, `frozen` and `optimize` are
tools. The modules are internal; import `Model`, `Outcome` and `ParameterError` from `altq`.
"""
