"""What differs under Pyodide, where the course's site runs its notebooks."""

import io
import logging
import os
import sys
import sysconfig
import zipfile
from importlib import import_module, invalidate_caches
from importlib.machinery import ModuleSpec, PathFinder
from typing import Any

IN_BROWSER = sys.platform == "emscripten"  # with neither threads nor processes
LATE = ("scipy",)  # a third of the whole download, and most lessons do without it


class LateLoader:
    """Fetches a package when it is first imported.

    Pyodide does that only for an import that it can see in a cell, since its own loader cannot be
    waited for inside a function. A notebook's kernel is a web worker, which may wait for a request.
    This reaches into Pyodide 0.27, so try it again before moving to another version.
    """

    @staticmethod
    def find_spec(name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        if name not in LATE:
            return None
        try:
            _install(name)
        except Exception as error:
            raise ImportError(
                f"{name} could not be fetched ({error}). Check the connection, and run "
                f"`import {name}` in a cell."
            ) from error
        invalidate_caches()
        return PathFinder.find_spec(name)


def _install(name: str) -> None:
    pyodide = import_module("pyodide_js")
    if hasattr(pyodide.loadedPackages, name):
        return
    package = getattr(pyodide._api.lockfile_packages, name)
    for needed in package.depends:
        _install(needed)
    request = import_module("js").XMLHttpRequest.new()
    request.open("GET", pyodide._api.config.indexURL + package.file_name, False)
    request.responseType = "arraybuffer"
    request.send()
    if request.status != 200:
        raise OSError(f"status {request.status}")
    is_library = package.install_dir == "dynlib"
    folder = "/usr/lib" if is_library else sysconfig.get_path("purelib")
    with zipfile.ZipFile(io.BytesIO(request.response.to_bytes())) as archive:
        archive.extractall(folder)
        for library in archive.namelist() if is_library else ():
            import_module("ctypes").CDLL(f"{folder}/{library}", os.RTLD_GLOBAL)
            loaded = pyodide._module.LDSO.loadedLibsByName  # its users ask by the bare name
            setattr(loaded, library, getattr(loaded, f"{folder}/{library}"))
    setattr(pyodide.loadedPackages, name, "default channel")


if IN_BROWSER:
    sys.meta_path.append(LateLoader)
    # Every kernel is new, so matplotlib would say in red, each time, that it is finding its fonts.
    logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)
