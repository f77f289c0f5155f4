from jupyter_fixtures import browser, lab, server  # noqa: F401
