"""Which legacy encoding a file is in. Nothing in it says, so this goes by how its words look.

charset-normalizer needs prose, and a table has only a few names. So it chooses only among the
encodings in which those names look like words.
"""

import re
import unicodedata
from itertools import pairwise
from typing import NamedTuple

WESTERN = "cp1252"
CANDIDATES = [
    WESTERN, "cp1250", "cp1254", "cp1257", "cp1251", "cp1253", "cp932", "gbk", "cp949", "cp950",
    "cp1255", "cp1256", "cp874", "mac_roman", "cp850", "iso8859_2", "koi8_r",
]  # fmt: skip
RARE_IN_THE_WEST = re.compile(
    r"[ðþýÿûïšž]|õ(?!e)|[ìòù]\w|[^aeiou]ò|è\b|\bè\w|ø[íá]|æ\b", re.IGNORECASE
)
SIGNS = re.compile(r"[°€‘’“”„–—…×±·«»\xa0]|[²³ºª£¥§©®™](?!\w)|µ(?=[a-zA-Z]\b)")
WORD = re.compile(r"[A-Za-z\x80-\U0010ffff]+")
SAMPLE = 20_000  # bytes of the lines that are not plain ASCII


class Guess(NamedTuple):
    encoding: str
    sure: bool


def guess_code_page(data: bytes) -> Guess | None:
    lines = [line for line in data.splitlines() if not line.isascii()]
    sample = b"\n".join(lines)[:SAMPLE].rpartition(b"\n")[0] if len(lines) > 200 else b""
    sample = sample or b"\n".join(lines)
    readings = {name: text for name in CANDIDATES if (text := _reading(sample, name))}
    if WESTERN in readings and not RARE_IN_THE_WEST.search(readings[WESTERN]):
        return Guess(WESTERN, sure=True)
    if not readings:
        return None
    return Guess(_likeliest(sample, list(readings)), sure=len(set(readings.values())) == 1)


def _likeliest(sample: bytes, encodings: list[str]) -> str:
    from charset_normalizer import from_bytes

    def badness(encoding: str) -> tuple[float, float]:
        match = from_bytes(sample, cp_isolation=[encoding], threshold=1).best()
        return (round(match.chaos, 1), -round(match.coherence * 2)) if match else (1, 0)

    return min(encodings, key=badness)  # a tie goes to the commoner


def _reading(sample: bytes, encoding: str) -> str | None:
    try:
        text = sample.decode(encoding)
    except UnicodeDecodeError:
        return None
    words = {word for word in WORD.findall(SIGNS.sub(" ", text)) if not word.isascii()}
    return text if all(map(_looks_like_a_word, words)) else None


def _looks_like_a_word(word: str) -> bool:
    if not all(unicodedata.category(letter)[0] in "LM" for letter in word):
        return False
    scripts = {unicodedata.name(letter, "?").split()[0].partition("-")[0] for letter in word}
    if scripts <= {"CJK", "HIRAGANA", "KATAKANA"}:
        return True
    if len(scripts) > 1 or scripts & {"HALFWIDTH", "MODIFIER", "MICRO", "?"}:
        return False
    if scripts == {"LATIN"} and re.search(r"[^\x00-\x7f]{4}|^[^\x00-\x7f]{2,}$", word):
        return False
    pairs = pairwise(word)  # McDonald is a word, but no accent comes at such a joint
    return not any(a.islower() and b.isupper() and not (a + b).isascii() for a, b in pairs)
