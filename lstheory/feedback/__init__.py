"""State feedback, observers, and their optimal versions."""
