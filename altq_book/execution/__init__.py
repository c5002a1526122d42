"""Executing notebooks with given parameters.

find_notebooks       which notebooks an edition has, and which of them a build executes
notebook_parameters  what a notebook's `parameters` cell declares, read without running it
parameterize         putting values into a notebook, and learning which it read
execute              the one function that executes notebooks, several at once
kernel_process       a kernel for that function, and papermill's run of one notebook in it
interrupts           putting off Ctrl+C until the kernels can be ended cleanly
run_with_values      what `altq build` and `altq run` add: progress, a banner and a saved notebook
inside_kernel        the part that runs in the kernel, when a notebook calls `read`
"""
