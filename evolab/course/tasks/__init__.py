"""Every exercise, by name. Each module here belongs to one lesson, and lists its `TASKS`."""

from importlib import import_module
from pkgutil import iter_modules

from evolab.course.checking.task import Task

TASKS: dict[str, Task] = {
    task.name: task
    for module in iter_modules(__path__)
    for task in import_module(f"{__name__}.{module.name}").TASKS
}
