"""Run a round of homework: read a class list, make each student's handout, and mark the answers.

Setting it:

class_list/        reads the students from a spreadsheet or a course system's export
assigned_variants  is the record of who has which variant
read_record        reads that record, and `upgrade` brings an earlier release's up to date
match_students     finds who is meant by a row of a list or an export, or by a file's path
newcomers          tells the new students of a list from those who have a handout already
handouts           writes each student's handout and worked key
answer_forms       adds to a handout the form in which she types her answers
online_link        links a handout to the published set, at her values
key_pages          has the key's banner, and reads the solutions back from a key
add_to_folder      moves new files into a homework folder, and replaces none that a person has

Marking it, which needs none of the extra 'book':

handin_files       lists the files of a folder or a .zip
handin_text        gets the text out of one file, and `handin_documents` out of a formatted one
uploaders          reads from a file's path who uploaded it
handins            reads the code and the answers in each file, with those
verdicts           judges each answer of one file
attempts           chooses the latest or the best of a student's attempts
marks              decides which file counts for each student, and makes her row of the sheet
feedback           makes her page of feedback
gradebook/         makes the upload from a course system's export
write_marks        writes those three, and replaces none that the teacher has edited
report             prints who needs the teacher's attention, and how the class did
"""
