"""The version, which a study notes beside each run. pyproject.toml has the same."""

__version__ = "0.2.0"
