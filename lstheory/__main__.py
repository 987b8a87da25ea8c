"""`python -m lstheory` is the `lstheory` command."""

import sys

from .cli import main

sys.exit(main())
