"""Take the marks back to a course system, in a file that is cut from its own export.

export   reads the file, and writes rows in its style
systems  knows where each system states the maximum, and which columns it needs back
fill     puts the marks in, and says what was done
"""
