"""Set the homework: each student's handout, with its form for answers, and her worked key."""
