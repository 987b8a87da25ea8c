"""What the inputs can reach and the outputs can see."""
