"""Speed, measured beside a peer in one run: `python start.py benchmark`."""
