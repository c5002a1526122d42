"""Write the marks into a copy of a course system's export, which it takes back in no other shape.

export      reads the file, and replaces single cells while every other byte stays
columns     finds the column for the marks, and the maximum that the export states for it
fill        puts the marks in, and says what was done
"""
