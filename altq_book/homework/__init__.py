"""Run a round of homework: read a class list, make each student's handout, and mark the answers.

class_list/        reads the students from a spreadsheet or a course system's export
assigned_variants  reads and writes the record of who has which variant
match_students     finds the students of a list who have a handout already
handouts           writes each student's handout and worked key
answer_forms       adds to a handout the form in which she types her answers
add_to_folder      moves new files into a homework folder, and replaces none that a person has
handins            reads the files that students hand in
marks              marks those files, and makes the rows of the sheet of marks
"""
