"""What a model does in time and in frequency, and how large that is."""
