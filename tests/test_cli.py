import json
import os
import socket
import subprocess
import sys
import time
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import ProxyHandler, build_opener

import pytest

from evolab import cli, course

LESSON = "notebooks/01-first.ipynb"


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")


def contents(folder):
    paths = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_text("utf-8") for path in paths}


@pytest.fixture
def release(tmp_path, monkeypatch):
    """A small course, installed in place of the real one."""
    home = tmp_path / "release"
    write(home / "notebooks/02-second.ipynb", "second")
    write(home / LESSON, "first")
    write(home / "exercises/data/towns.csv", "towns")
    monkeypatch.setattr(course, "home", lambda: home)
    return home


@pytest.fixture
def mine(tmp_path):
    return tmp_path / "Zoë's work" / "week 1"


def copy(folder):
    cli.main(["copy", str(folder)])


def test_copies_the_course_and_nothing_else(release, mine, capsys):
    expected = contents(release)
    for litter in ("notebooks/.ipynb_checkpoints/a.ipynb", "exercises/__pycache__/a.pyc", "a.py"):
        write(release / litter, "litter")
    copy(mine)
    copied = contents(mine)
    del copied[course.RECORD]
    assert copied == expected
    assert "3 copied" in capsys.readouterr().out


def test_a_new_release_updates_only_unedited_files(release, mine, capsys):
    copy(mine)
    write(mine / LESSON, "my answers")
    for edition in ("revised", "revised again"):
        write(release / LESSON, edition)
        write(release / "notebooks/02-second.ipynb", edition)
        capsys.readouterr()
        copy(mine)
        assert contents(mine)[LESSON] == "my answers"
        assert contents(mine)["notebooks/02-second.ipynb"] == edition
        said = capsys.readouterr().out
        assert f"Kept your version of {Path(LESSON)}" in said
        assert "1 kept, 1 updated, 1 unchanged" in said


@pytest.mark.parametrize("record", [None, "", "{", "[1]", "null"])
def test_without_proof_a_different_file_is_kept(release, mine, record):
    copy(mine)
    (mine / course.RECORD).unlink()
    if record is not None:
        write(mine / course.RECORD, record)
    write(release / LESSON, "revised")
    copy(mine)
    copy(mine)
    assert contents(mine)[LESSON] == "first"


def test_renaming_a_file_brings_a_fresh_copy(release, mine):
    copy(mine)
    write(mine / LESSON, "my answers")
    (mine / LESSON).rename(mine / "notebooks/old.ipynb")
    copy(mine)
    assert contents(mine)[LESSON] == "first"
    assert contents(mine)["notebooks/old.ipynb"] == "my answers"


@pytest.mark.skipif(os.name == "nt", reason="links need special rights on Windows")
def test_a_link_to_an_unplugged_drive_is_kept(release, mine, tmp_path):
    (mine / "notebooks").mkdir(parents=True)
    (mine / LESSON).symlink_to(tmp_path / "unplugged")
    copy(mine)
    assert (mine / LESSON).readlink() == tmp_path / "unplugged"


def test_a_full_disk_leaves_no_half_written_lesson(release, mine, monkeypatch):
    def write_half(path, content):
        path.write_text(content[:2].decode())
        raise OSError("No space left on device")

    monkeypatch.setattr(Path, "write_bytes", write_half)
    with pytest.raises(SystemExit, match="No space left"):
        copy(mine)
    assert contents(mine) == {}


def test_a_file_is_not_a_folder(release, mine):
    write(mine, "an essay")
    with pytest.raises(SystemExit, match="is a file"):
        copy(mine)
    assert mine.read_text() == "an essay"


def test_the_checkout_itself_is_left_alone(release):
    before = contents(release)
    copy(release)
    assert contents(release) == before


def test_an_installation_without_lessons_says_so(tmp_path, mine, monkeypatch):
    monkeypatch.setattr(course, "home", lambda: tmp_path)
    with pytest.raises(SystemExit, match="no lessons"):
        copy(mine)


def test_lab_has_a_default_folder_and_passes_options_on(release, tmp_path, monkeypatch):
    opened = []
    monkeypatch.setattr(cli, "open_lab", lambda *arguments: opened.append(arguments))
    monkeypatch.chdir(tmp_path)
    cli.main(["lab", "--port", "8890"])
    assert opened == [(tmp_path / "evolab-course", Path(LESSON), ["--port", "8890"])]
    assert contents(tmp_path / "evolab-course")[LESSON] == "first"


def test_missing_jupyterlab_is_explained(release, mine, monkeypatch):
    monkeypatch.setitem(sys.modules, "jupyterlab", None)
    with pytest.raises(SystemExit, match="pip install jupyterlab"):
        cli.main(["lab", str(mine)])
    assert not mine.exists()


def test_the_command_loads_no_heavy_library():
    script = "import sys, evolab.cli; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    assert "evolab.cli" in loaded
    assert not loaded & {"matplotlib", "scipy", "ipywidgets", "jupyterlab"}


@pytest.fixture
def server(mine, tmp_path):
    """What a real `evolab lab` says about itself, once it is running."""
    with socket.socket() as spare:
        spare.bind(("127.0.0.1", 0))
        port = spare.getsockname()[1]
    runtime = tmp_path / "runtime"
    env = {name: value for name, value in os.environ.items() if not name.startswith("JUPYTER")}
    env |= {"JUPYTER_RUNTIME_DIR": str(runtime), "JUPYTER_CONFIG_DIR": str(tmp_path / "config")}
    options = ["--no-browser", "--ip", "127.0.0.1", "--port", str(port)]
    options += ["--LabApp.extension_manager=readonly"]
    lab = subprocess.Popen([sys.executable, "-m", "evolab", "lab", mine, *options], env=env)
    try:
        for _ in range(1200):
            assert lab.poll() is None, "JupyterLab stopped"
            if list(runtime.glob("jpserver-*-open.html")):  # written after the JSON file
                break
            time.sleep(0.1)
        yield json.loads(next(runtime.glob("jpserver-*.json")).read_bytes())
    finally:
        lab.terminate()
        lab.wait(60)


def test_lab_opens_the_first_lesson_behind_a_token(server, mine):
    get = build_opener(ProxyHandler({})).open
    url, token = server["url"], server["token"]
    first = f"notebooks/{min(path.name for path in mine.glob('notebooks/*.ipynb'))}"
    assert Path(server["root_dir"]) == mine
    with get(f"{url}?token={token}", timeout=60) as page:
        assert page.url.startswith(f"{url}lab/tree/{first}")
    with get(f"{url}api/contents/{first}?token={token}", timeout=60) as lesson:
        assert json.load(lesson)["content"]["cells"]
    with pytest.raises(HTTPError, match="403"):
        get(f"{url}api/contents/{first}", timeout=60)
