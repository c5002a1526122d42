"""The round of homework: from a class list, through each student's handout, to the marks.

encodings, grids, vocabulary, columns, students   reading the class list
record, matching, folder                          who has which variant already
handouts, forms                                   what a student is given
handins, marks                                    what she gives back, and what it is worth
"""
