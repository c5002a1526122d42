"""The transition diagrams of Figures 1 and 2, with the balance equation of each state."""
