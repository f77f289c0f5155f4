from jupyter_fixtures import browser, lab, link, profile, server  # noqa: F401
