"""What is about the lessons, and not the library: exercises, quiz questions, and handing out."""

from evolab.course.copying import (
    FOLDERS,
    RECORD,
    SOLUTIONS,
    Outcome,
    checkout_around,
    copy,
    files,
    first_lesson,
    home,
)

__all__ = [
    "FOLDERS",
    "RECORD",
    "SOLUTIONS",
    "Outcome",
    "checkout_around",
    "copy",
    "files",
    "first_lesson",
    "home",
]
