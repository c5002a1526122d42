"""Run a round of homework: read a class list, make each student's handout, and mark the answers.

The steps, of which the last three need none of the extra 'book':

class_list/     reads the students from a spreadsheet or a course system's export
setting/        writes each student's handout and worked key
collecting/     reads the files that were handed in: whose each is, and what she typed
marking/        judges the answers, and writes the sheet of marks and the feedback
gradebook/      makes the upload from a course system's export

What they share:

record          says who has which variant
read_record     reads that from a folder, and `upgrade` brings an earlier release's up to date
match_students  finds who is meant by a row of a list or an export, or by a file's path
answer_keys     has the key's banner, and reads the solutions back from a key
add_to_folder   moves new files into a homework folder, and replaces none that a person has
"""
