"""Mark the hand-ins, and write the sheet, the feedback and the report. Start at `marks`."""
