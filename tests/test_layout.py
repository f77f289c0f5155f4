"""The package's shape: its public names, imports that point one way, and loops fit to read."""

import ast
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

import evolab as ev

PACKAGE = Path(ev.__file__).parent
FILES = {
    ".".join(file.relative_to(PACKAGE).with_suffix("").parts): ast.parse(file.read_bytes())
    for file in PACKAGE.rglob("*.py")
}
LAYERS = [
    {"arrays", "words", "options", "progress", "version", "portable", "waiting", "browser"},
    {"point_sets"},
    {"pareto", "volumes", "indicators"},
    {"steps"},
    {"problems"},
    {"operators", "archives"},
    {"algorithms.parts", "io"},
    {"algorithms", "running", "choosing"},
    {"experiments"},
    {"views.drawing"},
    {"views.panels"},
    {"views"},
    {"course"},
    {"widgets"},
    {"widgets.playgrounds"},
    {"site"},
    {"playgrounds", "cli", "__main__", "__init__"},
]
HEIGHT = {name: height for height, names in enumerate(LAYERS) for name in names}
# Conveniences that reach upwards when they are called, as (file, function).
EXCEPTIONS = {
    ("steps.result", "plot"),
    ("steps.result", "save"),
    ("steps.result", "records"),
    ("problems.portfolio", "from_prices"),
    ("choosing", "plot"),
    ("choosing", "_repr_mimebundle_"),
    ("steps.step", "_repr_mimebundle_"),
    ("experiments.study", "plot_convergence"),
    ("experiments.study", "plot_attainment"),
    ("course.checking.feedback", "play"),
}
ALGORITHMS = sorted(
    path.stem
    for path in (PACKAGE / "algorithms").iterdir()
    if path.stem not in ("parts", "__init__", "__pycache__")
)


def part_of(module):
    return max((part for part in HEIGHT if f"{module}.".startswith(f"{part}.")), key=len)


def imports_in(node, function=None):
    """Each name that is imported when the code runs, with the function that imports it."""
    if isinstance(node, ast.Import):
        yield from ((alias.name, function) for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        assert node.level == 0, "imports are absolute"
        yield from ((f"{node.module}.{alias.name}", function) for alias in node.names)
    elif not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
        inside = node.name if isinstance(node, ast.FunctionDef) else function
        for child in ast.iter_child_nodes(node):
            yield from imports_in(child, inside)


def test_imports_point_downwards_but_for_the_listed_conveniences():
    upwards = set()
    for file, tree in FILES.items():
        for name, function in imports_in(tree):
            library, _, inside = name.partition(".")
            if library == "evolab" and HEIGHT[part_of(inside)] > HEIGHT[part_of(file)]:
                upwards.add((file, function))
            assert library != "moocore", file  # point_sets finds it, if it is there
            assert library != "matplotlib" or file.startswith("views."), file
    assert upwards == EXCEPTIONS


def test_drawing_knows_nothing_of_evolution():
    for file, tree in FILES.items():
        for name, _ in imports_in(tree) if file.startswith("views.drawing") else ():
            if name.startswith("evolab."):
                assert name.startswith(("evolab.views.drawing.", "evolab.arrays.")), file


def test_nothing_outside_algorithms_asks_which_algorithm_it_has():
    for file, tree in FILES.items():
        if file.startswith("algorithms."):
            continue
        for name, _ in imports_in(tree):
            module, _, attribute = name.rpartition(".")
            if module.startswith("evolab.algorithms"):
                assert not isinstance(getattr(import_module(module), attribute), ev.Algorithm), file
        for node in ast.walk(tree):
            if isinstance(node, ast.Compare):
                assert not ast.unparse(node.left).endswith("algorithm.name"), file


def test_the_folder_of_algorithms_is_the_list_of_algorithms():
    public = [getattr(ev, name) for name in ev.__all__]
    homes = [thing.__module__.split(".")[2] for thing in public if hasattr(thing, "__wrapped__")]
    assert sorted(homes) == ALGORITHMS


@pytest.mark.parametrize("name", ALGORITHMS)
def test_a_loop_is_a_top_level_generator_that_fits_a_screen(name):
    tree = FILES.get(f"algorithms.{name}") or FILES[f"algorithms.{name}.loop"]
    (loop,) = [node for node in tree.body if getattr(node, "name", "") == "evolve"]
    inside = [node for statement in loop.body for node in ast.walk(statement)]
    assert loop.end_lineno - loop.lineno < 30
    assert any(isinstance(node, ast.Yield | ast.YieldFrom) for node in inside)
    assert not any(isinstance(node, ast.FunctionDef | ast.Lambda | ast.Raise) for node in inside)
    assert "search.start" not in ast.unparse(loop)


def is_trick(node):
    match node:
        case ast.BinOp(op=ast.Mult(), left=ast.JoinedStr() | ast.Constant(str())):
            return True
        case ast.BinOp(op=ast.Mult(), left=ast.List(), right=ast.Compare() | ast.UnaryOp()):
            return True
        case ast.For(body=[ast.Raise(), *_]) | ast.Call(func=ast.IfExp() | ast.Name("locals")):
            return True
        case ast.Call(func=ast.Name(name), args=arguments) if name[0].isupper():
            return len(arguments) > 1 and any(isinstance(one, ast.Starred) for one in arguments)
        case ast.Assign(targets=[ast.Tuple()], value=ast.Tuple(values)):
            return len({type(value) for value in values}) > 1  # unlike things
    return False


def test_the_source_has_none_of_the_tricks_that_a_student_cannot_read_aloud():
    found = [
        f"{file}, line {node.lineno}"
        for file, tree in FILES.items()
        for node in ast.walk(tree)
        if is_trick(node)
    ]
    assert not found


@pytest.mark.parametrize(
    "name", sorted(set(HEIGHT) - {"__main__", "__init__", "words", "arrays", "options", "version"})
)
def test_any_part_can_be_the_first_import(name):
    assert subprocess.run([sys.executable, "-c", f"import evolab.{name}"]).returncode == 0


def test_the_package_and_its_recipe_agree_on_the_version():
    recipe = (Path(__file__).parents[1] / "pyproject.toml").read_text(encoding="utf-8")
    assert f'\nversion = "{ev.__version__}"\n' in recipe


def test_every_public_name_exists_and_is_in_the_manual():
    manual = (Path(__file__).parents[1] / "docs/api.md").read_text(encoding="utf-8")
    for name in ev.__all__:
        assert getattr(ev, name).__doc__ and f"ev.{name}" in manual, name
        for inner in getattr(getattr(ev, name), "__all__", []):
            assert inner in manual, f"{name}.{inner}"
