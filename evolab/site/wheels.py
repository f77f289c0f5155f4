"""Wheels for the browser's kernel, packed from what is installed here.

So a build needs no network, and each widget's Python matches its JavaScript.
"""

import re
import zipfile
from importlib.metadata import distribution
from pathlib import Path

from evolab.version import __version__

PACKAGE = Path(__file__).parents[1]
# Those with compiled parts also carry the same code as plain Python.
COMPANIONS = [
    "anywidget",
    "charset_normalizer",
    "comm",
    "et_xmlfile",
    "ipywidgets",
    "openpyxl",
    "psygnal",
    "tqdm",
    "typing_extensions",
]
LEFT_OUT = re.compile(r"^\.\.|__pycache__|(^|/)(tests|nbextension)/|\.(so|pyd|pyi|pyx|c|map)$")
NOT_FOR_THE_KERNEL = "_course", "site"


def write_wheels(folder: Path) -> list[Path]:
    folder.mkdir(parents=True)
    names = [path.relative_to(PACKAGE) for path in PACKAGE.rglob("*") if path.is_file()]
    own = {
        f"evolab/{name.as_posix()}": PACKAGE / name
        for name in names
        if name.parts[0] not in NOT_FOR_THE_KERNEL
    }
    wheels = [_wheel(folder, "evolab", __version__, own)]
    for name in COMPANIONS:
        installed = distribution(name)
        files = {
            one.as_posix(): Path(str(installed.locate_file(one))) for one in installed.files or ()
        }
        wheels.append(_wheel(folder, name, installed.version, files))
    return wheels


def _wheel(folder: Path, name: str, version: str, files: dict[str, Path]) -> Path:
    """It declares no requirements, since the kernel is told to load them all."""
    about = f"{name}-{version}.dist-info"
    contents = {
        f"{about}/METADATA": f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n".encode(),
        f"{about}/WHEEL": b"Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
    }
    for inside, path in sorted(files.items()):
        if ".dist-info/" in inside:
            if re.search("LICEN[CS]E|COPYING|AUTHORS", path.name):
                contents[f"{about}/{path.name}"] = path.read_bytes()
        elif not LEFT_OUT.search(inside):
            contents[inside] = path.read_bytes()
    contents[f"{about}/RECORD"] = "".join(f"{inside},,\n" for inside in contents).encode()
    wheel = folder / f"{name}-{version}-py3-none-any.whl"
    with zipfile.ZipFile(wheel, "w", zipfile.ZIP_DEFLATED) as archive:
        for inside, data in contents.items():
            archive.writestr(inside, data)
    return wheel
