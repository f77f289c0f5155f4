"""One file for each algorithm: its pseudocode, its loop and its steps."""
