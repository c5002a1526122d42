"""Input as people type it. The command line, the notebooks and the explorers all read with this."""
