"""The course as one static site: pages to read, and notebooks that run in the browser."""
