"""Writing a file whole or not at all, and never over another by accident."""

import os
import secrets
from pathlib import Path

from evolab.io.text import FilePath


def destination(path: FilePath, overwrite: bool) -> Path:
    """Where to write. Call it before the work, so that a refusal wastes none."""
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"Give the name or path of the file to write, not a {type(path).__name__}.")
    file = Path(path).expanduser()
    if file.is_dir():
        raise IsADirectoryError(f"{file} is a folder. Give the name of a file in it.")
    if file.exists() and not overwrite:
        raise FileExistsError(
            f"{file} already exists. Choose another name, or pass overwrite=True."
        )
    return file


def write_whole(file: Path, content: bytes) -> Path:
    file.parent.mkdir(parents=True, exist_ok=True)
    partial = file.with_name(f".{file.name}.{secrets.token_hex(4)}.partial")
    try:
        with partial.open("wb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        partial.replace(file)
    finally:
        partial.unlink(missing_ok=True)
    return file
