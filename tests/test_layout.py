"""The package's shape: its public names, and imports that point one way."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

import evolab as ev

PACKAGE = Path(ev.__file__).parent
LAYERS = [
    {"arrays", "words", "options", "progress", "course"},
    {"pareto", "indicators"},
    {"steps"},
    {"problems", "operators", "archives"},
    {"algorithms", "io"},
    {"experiments", "checks"},
    {"views"},
    {"widgets", "playgrounds"},
    {"cli", "__main__", "__init__"},
]
HEIGHT = {name: height for height, names in enumerate(LAYERS) for name in names}


def test_imports_at_the_top_of_a_file_point_downwards():
    for file in PACKAGE.rglob("*.py"):
        part = file.relative_to(PACKAGE).parts[0].removesuffix(".py")
        for node in ast.parse(file.read_text(encoding="utf-8")).body:
            if isinstance(node, ast.ImportFrom):
                library, _, inside = node.module.partition(".")
                if library == "evolab" and inside:
                    assert HEIGHT[inside.partition(".")[0]] <= HEIGHT[part], (
                        f"{file}: {node.module}"
                    )
                assert library != "matplotlib" or part == "views", file


@pytest.mark.parametrize(
    "name", sorted(set(HEIGHT) - {"__main__", "__init__", "words", "arrays", "options"})
)
def test_any_part_can_be_the_first_import(name):
    assert subprocess.run([sys.executable, "-c", f"import evolab.{name}"]).returncode == 0


def test_every_public_name_exists_and_is_in_the_manual():
    manual = (Path(__file__).parents[1] / "docs/api.md").read_text(encoding="utf-8")
    for name in ev.__all__:
        assert getattr(ev, name).__doc__ and f"ev.{name}" in manual, name
        for inner in getattr(getattr(ev, name), "__all__", []):
            assert inner in manual, f"{name}.{inner}"
