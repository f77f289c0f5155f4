def pytest_collectstart(collector):
    # nbval compares all that a lesson prints. The HTML form of an output is only its picture.
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("text/html",)
