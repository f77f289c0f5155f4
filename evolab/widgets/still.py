"""A widget's still picture, for when its kernel has gone: a reopened notebook, or an exported page.

JupyterLab shows an error for a dead widget, even if the same output holds a picture. So they are
two outputs, and styles hide whichever is of no use: here the dead widget, in stage.css the still.
"""

import sys
from typing import Any

from IPython import get_ipython
from IPython.display import display

from evolab.views.drawing.canvas import Bundle

WIDGET = "application/vnd.jupyter.widget-view+json"
NOTE = "This is a still picture. Run the cell in Jupyter to use it."
STYLE = (
    ".jp-OutputArea-child:has(+ .jp-OutputArea-child .evolab-still):not(:has(.evolab))"
    "{display: none}"
)


def show_with_still(link: dict[str, Any], still: Bundle) -> None:
    shown, metadata = still
    page = f'<div class="evolab-still">{shown["text/html"]}<p><i>{NOTE}</i></p></div>'
    display(link | {"text/plain": ""}, raw=True)
    display(shown | {"text/html": f"{page}<style>{STYLE}</style>"}, metadata=metadata, raw=True)


def is_elsewhere() -> bool:
    """In Colab and VS Code, one output's style cannot reach another, so both would show."""
    names = getattr(get_ipython(), "user_ns", {})
    return "google.colab" in sys.modules or "__vsc_ipynb_file__" in names
