import pytest

from evolab.io.text import MAX_BYTES, read_lines


def read(tmp_path, content, **options):
    (tmp_path / "file.txt").write_bytes(content)
    return [(line.number, line.text) for line in read_lines(tmp_path / "file.txt", **options)]


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_encodings_and_line_ends(tmp_path, encoding, end):
    content = end.join(["Zürich 1", "# note", ";;", "Genève 2", ""]).encode(encoding)
    assert read(tmp_path, content) == [(1, "Zürich 1"), (4, "Genève 2")]


def test_an_encoding_can_be_named(tmp_path):
    content = "Bern\nŁódź".encode("cp1250")
    with pytest.raises(ValueError, match=r"file.txt, line 2: expected utf-8"):
        read(tmp_path, content, encoding="utf-8")
    assert read(tmp_path, content, encoding="cp1250")[1] == (2, "Łódź")
    with pytest.raises(ValueError, match="Unknown encoding 'windows'"):
        read(tmp_path, content, encoding="windows")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"# only this\n", "only comments"),
        (b"PK\x03\x04abc", "Save it as CSV"),
        (b"\x1f\x8babc", "gzip"),
        (b"\x93NUMPY\x01\x00v", "binary"),
        ("1 2".encode("utf-16")[:-1], "expected utf-16"),
    ],
)
def test_wrong_kinds_of_file(tmp_path, content, message):
    with pytest.raises(ValueError, match=f"file.txt, line 1: .*{message}"):
        read(tmp_path, content)


def test_a_big_file_is_refused(tmp_path):
    with (tmp_path / "big").open("wb") as file:
        file.truncate(MAX_BYTES + 1)
    with pytest.raises(ValueError, match="limit of 20 MB"):
        read_lines(tmp_path / "big")


def test_things_that_are_not_files(tmp_path):
    with pytest.raises(ValueError, match="is a folder"):
        read_lines(tmp_path)
    with pytest.raises(FileNotFoundError, match="absent"):
        read_lines(tmp_path / "absent")
    with pytest.raises(TypeError, match="name or path"):
        read_lines([[1, 2]])
