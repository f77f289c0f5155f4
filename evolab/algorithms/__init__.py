"""Only algorithms: a file or a folder for each, with its pseudocode, its loop and its steps.

What several of them share is in parts/.
"""
