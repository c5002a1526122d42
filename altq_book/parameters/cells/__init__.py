"""Read and change the cells of a notebook that set its parameters."""
