"""From a class list to each student's handout."""
