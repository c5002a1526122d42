"""Read values as people type them: on a command line, in a file, in a notebook or as an answer.

parse_values   turns text into a name, a number or a list
kinds          reads a notebook's parameter as the kind that its default is
entries        keeps the place where each was typed, for a message to name
overrides      applies a command's entries in turn
settings       checks a notebook's values, and makes its model or experiment
chosen_axis    makes the experiment for an axis and measures that the user chooses
typed_answers  reads a student's number, and compares it with the right one
"""
