"""What the panels share that take any plant: its names and scales, its poles as controls, and choosing it."""
