"""From a file's bytes to numbered lines: the one place where files are opened and decoded."""

import codecs
import re
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from evolab.io.code_pages import Guess, guess_code_page
from evolab.io.workbooks import SheetName, is_workbook, sheet_as_text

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
    b"PK\x03\x04": "a zip archive, or no whole Excel workbook. Save it as CSV or .xlsx",
    b"\xd0\xcf\x11\xe0": "an old or password-protected Office document. Save it as CSV or .xlsx",
    b"\x1f\x8b": "a gzip archive. Unpack it first",
    b"%PDF": "a PDF document",
}
LINE_END = re.compile(r"\r*\n|\r")
CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0e-\x1f]")
SPREADSHEET_ERROR = re.compile(r"#(N/A|DIV/0!|VALUE!|REF!|NUM!|NAME\?|NULL!|###+[,;\t])")
COMMENT_OR_QUOTED_CELL = re.compile(
    r'^ *#(?![,;\t]).*$|(?:^|(?<=[,;\t|])) *"((?:[^"]|"")*)" *(?=[,;\t|]|$)', re.MULTILINE
)
NUMBERS_IN_A_ROW = re.compile(r"[,;\t|]-?[\d.,]*\d[,;\t|]-?\d[\d.,]*\n")


@dataclass(frozen=True, slots=True)
class Line:
    """A line of a file, which knows where it is so that errors can say."""

    path: Path
    number: int
    text: str
    delimiter: str | None = None  # known only for the rows of a workbook

    def error(self, problem: str) -> ValueError:
        return ValueError(f"{self.path}, line {self.number}: {problem}")

    def expected(self, what: str, found: str | None = None, advice: str = "") -> ValueError:
        """An error saying what should be here, and what is (by default, the whole line)."""
        found = self.text.strip() if found is None else found
        shown = repr(found if len(found) <= 60 else found[:60] + "...") if found else "nothing"
        return self.error(f"expected {what}, but found {shown}. {advice}".strip())


@dataclass(frozen=True)
class Document:
    lines: list[Line]  # those that say something (at least one): not blank, and not a comment
    comments: list[Line]  # those that start with #
    guessed: str | None = None  # the encoding, if another could be right too

    def vouch_for(self, names: Iterable[str]) -> None:
        """Encodings agree on digits, so a doubt matters only for the text that is kept."""
        doubtful = [name for name in names if not name.isascii()] if self.guessed else []
        if not doubtful:
            return
        advice = "Save the file as UTF-8, or name its encoding, as in encoding='cp1250'."
        if "\ufffd" in "".join(doubtful):
            line = next(line for line in self.lines if "\ufffd" in line.text)
            raise line.error(f"expected text, but found letters in no known encoding. {advice}")
        warnings.warn(
            f"{self.lines[0].path} is not UTF-8. It was read as {self.guessed}, which gives names "
            f"such as {doubtful[0]!r}. If that is wrong: {advice}",
            stacklevel=3,
        )


def read_file(
    path: FilePath,
    *,
    encoding: str | None = None,
    sheet: SheetName = None,
    decimal: str | None = None,
) -> Document:
    if not isinstance(path, str | PathLike):
        raise TypeError(f"Give the file's name or path, not a {type(path).__name__}.")
    file = Path(path).expanduser()
    data = _read_bytes(file)
    guessed = None
    if is_workbook(data):
        rows = enumerate(sheet_as_text(file, data, sheet, decimal), 1)
        lines = [Line(file, n, row, "\t" if row.endswith("\t") else None) for n, row in rows]
    elif sheet is not None:
        raise ValueError(f"sheet= is for a workbook, and {file} is a text file.")
    else:
        text, guessed = _decode(file, data, encoding)
        lines = list(_lines_of(file, text))
    content = [line for line in lines if not _is_blank_or_comment(line.text.strip())]
    if not content:
        raise lines[0].error("expected data, but the file is empty or holds only comments.")
    comments = [line for line in lines if line.text.lstrip().startswith("#")]
    return Document(content, comments, guessed)


def read_lines(path: FilePath, *, encoding: str | None = None) -> list[Line]:
    return read_file(path, encoding=encoding).lines


def _lines_of(file: Path, text: str) -> Iterator[Line]:
    """A line break inside a quoted cell does not end a line."""
    text = text.replace("\ufeff", "").rstrip("\x1a")  # marks left by Windows and DOS
    text = LINE_END.sub("\n", text)
    if binary := CONTROL_CHARACTER.search(text):
        where = Line(file, text.count("\n", 0, binary.start()) + 1, "")
        raise where.error("expected text, but found binary data. Save the file as UTF-8 text.")
    if '"' in text:
        text = COMMENT_OR_QUOTED_CELL.sub(_with_breaks_hidden, text)
    number = 1
    for line in text.split("\n"):
        yield Line(file, number, line.replace("\0", "\n"))
        number += 1 + line.count("\0")


def _with_breaks_hidden(cell: re.Match[str]) -> str:
    has_swallowed_rows = NUMBERS_IN_A_ROW.search(cell[0])  # between two stray quotes
    return cell[0] if has_swallowed_rows else cell[0].replace("\n", "\0")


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
        if data.startswith(signature) and not is_workbook(data):
            raise Line(file, 1, "").error(f"expected a text file, but this is {kind}.")
    return data


def _decode(file: Path, data: bytes, encoding: str | None) -> tuple[str, str | None]:
    """The text; and the encoding, if that was a guess which could be wrong."""
    known = _marked_encoding(data) or encoding or _unmarked_utf16(data)
    try:
        return data.decode(known or "utf-8"), None
    except LookupError:
        raise ValueError(f"Unknown encoding {encoding!r}. Try 'utf-8' or 'cp1252'.") from None
    except UnicodeDecodeError as error:
        if known:
            before = data[: error.start].decode(known, "replace")
            raise Line(file, len(LINE_END.split(before)), "").error(
                f"expected {known} text, but found the byte {data[error.start]:#04x}. Is the file "
                "cut short, or in another encoding?"
            ) from None
    guess = guess_code_page(data) or Guess("utf-8", sure=False)
    text = data.decode(guess.encoding, "replace")
    return text, None if guess.sure and "\ufffd" not in text else guess.encoding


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
