from jupyter_fixtures import browser, lab, link, server  # noqa: F401
