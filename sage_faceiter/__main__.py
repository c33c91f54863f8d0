"""``python -m sage_faceiter`` is the command ``sage-faceiter``."""

import sys

from .cli import main

if __name__ == "__main__":
    sys.exit(main())
