"""Read the hand-ins. `handins` is the way in, and the other modules are its steps."""
