"""Canvases, layers, letters and colours. Nothing here knows of evolution."""
