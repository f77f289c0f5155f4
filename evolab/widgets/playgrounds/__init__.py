"""One playground in each file. `ev.playgrounds` lists them."""
