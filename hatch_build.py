"""Pack the course into the wheel. evolab/course/copying.py decides which files belong to it."""

import runpy
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class PackCourse(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return  # an editable install reads the course from the checkout
        root = Path(self.root)
        # Importing evolab would need NumPy, which the build does not have.
        course = runpy.run_path(str(root / "evolab" / "course" / "copying.py"))
        manual = [Path("README.md"), *course["files"](root, course["MANUAL"])]  # for the site
        for name in [*course["files"](root), *manual]:
            packed = f"evolab/{course['PACKED']}/{name.as_posix()}"
            build_data["force_include"][str(root / name)] = packed
