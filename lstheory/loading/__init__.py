"""Reading what users bring: typed matrices, model files and tables of measurements."""
