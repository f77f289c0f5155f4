"""One picture in each file. A panel says which steps or problems it draws; see panel.py."""

# Importing a panel registers it.
from evolab.views.panels import (  # noqa: F401
    cells,
    cramping,
    decisions,
    edge_table,
    genes,
    holdings,
    intervals,
    landscape,
    making,
    objectives,
    packing,
    tours,
    variables,
)
