"""What the site's builder does that needs no browser."""

import json

import pytest

from evolab import cli, course
from evolab.site import building, lite


def test_a_folder_with_other_files_is_refused_and_kept(tmp_path):
    (tmp_path / "index.html").write_text("mine")
    with pytest.raises(SystemExit, match="not from an earlier site"):
        cli.main(["site", str(tmp_path)])
    assert [file.read_text() for file in tmp_path.iterdir()] == ["mine"]


def test_building_again_replaces_only_what_the_last_build_wrote(tmp_path):
    site = tmp_path / "site"
    for build, names in ("one", ["index.html", "old.html"]), ("two", ["index.html"]):
        (tmp_path / build).mkdir()
        for name in names:
            (tmp_path / build / name).write_text(build)
        building._move_in(tmp_path / build, site, building._earlier_files(site))
        (site / "CNAME").write_text("mine")
    assert {file.name: file.read_text() for file in site.glob("[!.]*")} == {
        "index.html": "two",
        "CNAME": "mine",
    }


@pytest.mark.parametrize(
    ("lock", "says"),
    [
        (None, "no readable pyodide-lock.json"),
        ({"info": {"version": "0.29.0"}, "packages": {}}, "needs 0.27"),
        ({"info": {"version": "0.27.7"}, "packages": {}}, "lacks pyodide.js.*numpy"),
    ],
)
def test_a_wrong_runtime_is_refused_before_anything_is_written(tmp_path, lock, says):
    if lock:
        (tmp_path / "pyodide-lock.json").write_text(json.dumps(lock))
    with pytest.raises(SystemExit, match=says):
        cli.main(["site", str(tmp_path / "site"), "--pyodide", str(tmp_path)])
    assert not (tmp_path / "site").exists()


def test_by_default_pyodide_is_public_and_pypi_is_still_shut(tmp_path):
    lite.prepared(course.home(), tmp_path, tmp_path / "out", pyodide=None)
    settings = json.loads((tmp_path / "jupyter-lite.json").read_text())["jupyter-config-data"]
    kernel = settings["litePluginSettings"][lite.KERNEL]
    assert kernel["pyodideUrl"].startswith("https://") and kernel["disablePyPIFallback"]
