"""Reading the list of students, as course systems and spreadsheets export it."""
