"""Find the course's files and copy them to a student's folder without losing any work.

The build reads this file too, before anything is installed: use only the standard library.
"""

import hashlib
import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Literal

FOLDERS = ("notebooks", "exercises")  # the course: what the wheel carries and `copy` copies
MANUAL = ("docs",)  # in the wheel too, but never copied
SOLUTIONS = ("grading",)  # only in a checkout, and copied only on request
GRADING = ("source", "nbgrader_config.py", ".gitignore")  # all of it that is not about students
PACKED = "_course"  # where the wheel keeps them, inside the package
RECORD = ".evolab-course.json"  # in a student's folder: each file's fingerprint as it was copied

Outcome = Literal["copied", "updated", "unchanged", "kept"]


def home() -> Path:
    """The folder that holds the course: in the package, or the checkout of an editable install."""
    package = Path(__file__).resolve().parents[1]
    return package / PACKED if (package / PACKED).is_dir() else package.parent


def checkout_around(folder: Path) -> Path | None:
    """A clone of the repository that holds this folder, for the solutions that a wheel lacks."""
    signs = "grading/source", "evolab/course", "notebooks"
    places = (
        place for place in (folder, *folder.parents) if all((place / one).is_dir() for one in signs)
    )
    return next(places, None)


def files(root: Path, folders: Sequence[str] = FOLDERS) -> Iterator[Path]:
    """The course's files relative to `root`, without checkpoints, caches and hidden files.

    Of a grading folder that is in use, students' work and marks are left out.
    """
    for folder in folders:
        for path in sorted((root / folder).rglob("*")):
            name = path.relative_to(root)
            is_hidden = any(part.startswith((".", "__pycache__")) for part in name.parts)
            if folder in SOLUTIONS:
                is_hidden = name.parts[1] not in GRADING or (is_hidden and len(name.parts) > 2)
            if path.is_file() and not is_hidden:
                yield name


def first_lesson(root: Path) -> Path:
    """The lesson whose name sorts first, relative to `root`."""
    # Lessons are numbered, which sets them apart from a student's own notebooks.
    lessons = sorted((root / "notebooks").glob("[0-9]*.ipynb"))
    if not lessons:
        raise FileNotFoundError(f"There are no lessons in {root / 'notebooks'}. Reinstall evolab.")
    return lessons[0].relative_to(root)


def copy(source: Path, destination: Path, folders: Sequence[str] = FOLDERS) -> dict[Path, Outcome]:
    """Copy the course, and tell what became of each file.

    A file is replaced only if it is, byte for byte, what an earlier copy put there.
    """
    if destination.exists() and not destination.is_dir():
        raise NotADirectoryError(f"{destination} is a file. Give the name of a folder.")
    record = _read_record(destination)
    outcomes: dict[Path, Outcome] = {}
    for name in files(source, folders):
        content = (source / name).read_bytes()
        outcomes[name] = _outcome(destination / name, content, record.get(name.as_posix()))
        if outcomes[name] in ("copied", "updated"):
            _write(destination / name, content)
        if outcomes[name] != "kept":
            record[name.as_posix()] = _fingerprint(content)
    if record != _read_record(destination):
        _write(destination / RECORD, json.dumps(record, indent=1).encode())
    return outcomes


def _outcome(target: Path, content: bytes, as_copied: str | None) -> Outcome:
    if target.is_symlink() or target.is_dir():
        return "kept"  # a copy makes neither, so the student did
    if not target.exists():
        return "copied"
    present = target.read_bytes()
    if present == content:
        return "unchanged"
    return "updated" if _fingerprint(present) == as_copied else "kept"


def _fingerprint(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _read_record(folder: Path) -> dict[str, str]:
    try:
        return dict(json.loads((folder / RECORD).read_bytes()))
    except (OSError, TypeError, ValueError):
        return {}  # without proof, every file that differs counts as edited


def _write(target: Path, content: bytes) -> None:
    """Write all or nothing: half a file would look like a student's edit, and be kept."""
    target.parent.mkdir(parents=True, exist_ok=True)
    partial = target.with_name(f".{target.name}.partial")
    try:
        partial.write_bytes(content)
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)
