"""Many seeds, an equal budget, and statistics."""
