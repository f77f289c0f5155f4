"""From a file's bytes to numbered lines: the one place where files are opened and decoded."""

import codecs
import re
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

FilePath = str | PathLike[str]

MAX_BYTES = 20_000_000

BYTE_ORDER_MARKS = {  # UTF-32 first, as its little-endian mark begins with that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
NOT_TEXT = {
    b"PK\x03\x04": "a spreadsheet or zip archive. Save it as CSV, or unpack it",
    b"\xd0\xcf\x11\xe0": "an Office document. Save it as CSV",
    b"\x1f\x8b": "a gzip archive. Unpack it first",
    b"%PDF": "a PDF document",
}
LINE_END = re.compile(r"\r*\n|\r")
CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0e-\x1f]")
SPREADSHEET_ERROR = re.compile(r"#(N/A|DIV/0!|VALUE!|REF!|NUM!|NAME\?|NULL!|###+[,;\t])")


@dataclass(frozen=True, slots=True)
class Line:
    """A line of a file, which knows where it is so that errors can say."""

    path: Path
    number: int
    text: str

    def error(self, problem: str) -> ValueError:
        return ValueError(f"{self.path}, line {self.number}: {problem}")

    def expected(self, what: str, found: str | None = None, advice: str = "") -> ValueError:
        """An error saying what should be here, and what is (by default, the whole line)."""
        found = self.text.strip() if found is None else found
        shown = repr(found if len(found) <= 60 else found[:60] + "...") if found else "nothing"
        return self.error(f"expected {what}, but found {shown}. {advice}".strip())


def read_lines(
    path: FilePath, *, encoding: str | None = None, numbers_only: bool = False
) -> list[Line]:
    """The lines that say something (at least one): not blank, and not a # comment.

    Code pages cannot be told apart, so a file in one needs `encoding`. They agree on digits,
    though, so a caller that keeps no text can pass `numbers_only` and take them all.
    """
    lines = _every_line(path, encoding, numbers_only)
    content = [line for line in lines if not _is_blank_or_comment(line.text.strip())]
    if not content:
        raise lines[0].error("expected data, but the file is empty or holds only comments.")
    return content


def read_comments(path: FilePath, *, encoding: str | None = None) -> list[Line]:
    """The lines that start with #."""
    lines = _every_line(path, encoding, numbers_only=True)
    return [line for line in lines if line.text.lstrip().startswith("#")]


def _every_line(path: FilePath, encoding: str | None, numbers_only: bool) -> list[Line]:
    if not isinstance(path, str | PathLike):
        raise TypeError(f"Give the file's name or path, not a {type(path).__name__}.")
    file = Path(path).expanduser()
    text = _decode(file, _read_bytes(file), encoding, numbers_only)
    text = text.replace("\ufeff", "").rstrip("\x1a")  # marks left by Windows and DOS
    lines = [Line(file, number, line) for number, line in enumerate(LINE_END.split(text), 1)]
    for line in lines:
        if CONTROL_CHARACTER.search(line.text):
            raise line.error("expected text, but found binary data. Save the file as UTF-8 text.")
    return lines


def _is_blank_or_comment(text: str) -> bool:
    is_comment = text.startswith(("#", "```")) and not SPREADSHEET_ERROR.match(text)
    return is_comment or not text.replace('""', "").strip(",;| \t")


def _read_bytes(file: Path) -> bytes:
    if file.is_dir():
        raise ValueError(f"{file} is a folder. Give the path of a file in it.")
    with file.open("rb") as stream:
        data = stream.read(MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise ValueError(f"{file} is larger than the limit of {MAX_BYTES // 10**6} MB.")
    for signature, kind in NOT_TEXT.items():
        if data.startswith(signature):
            raise Line(file, 1, "").error(f"expected a text file, but this is {kind}.")
    return data


def _decode(file: Path, data: bytes, encoding: str | None, numbers_only: bool) -> str:
    known = _marked_encoding(data) or encoding or _unmarked_utf16(data)
    try:
        return data.decode(known or "utf-8", "replace" if numbers_only and not known else "strict")
    except LookupError:
        raise ValueError(f"Unknown encoding {encoding!r}. Try 'utf-8' or 'cp1252'.") from None
    except UnicodeDecodeError as error:
        before = data[: error.start].decode(known or "utf-8", "replace")
        raise Line(file, len(LINE_END.split(before)), "").error(
            f"expected {known or 'utf-8'} text, but found the byte {data[error.start]:#04x}. Save "
            "the file as UTF-8, or name its encoding: encoding='cp1252' for Western Windows."
        ) from None


def _marked_encoding(data: bytes) -> str | None:
    return next((name for mark, name in BYTE_ORDER_MARKS.items() if data.startswith(mark)), None)


def _unmarked_utf16(data: bytes) -> str | None:
    """In UTF-16, every second byte of digits and Latin letters is zero."""
    start = data[:4096]
    if start[1::2].count(0) > len(start) / 4:
        return "utf-16-le"
    if start[0::2].count(0) > len(start) / 4:
        return "utf-16-be"
    return None
