from jupyter_fixtures import browser, lab, link, page, server  # noqa: F401
