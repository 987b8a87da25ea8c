"""Start the course: `python start.py`. For the other commands, `python start.py --help`."""

# Any Python, however old, must be able to read this file and reach the sentence below.
import sys

if __name__ == "__main__":
    if tuple(sys.version_info) < (3, 11):
        sys.exit(
            "lstheory needs Python 3.11 or newer, and this is Python "
            + sys.version.split()[0]
            + ". Install a newer one from https://www.python.org/downloads/ and run start.py with it."
        )

    from tools.launcher import main

    sys.exit(main(sys.argv[1:]))
