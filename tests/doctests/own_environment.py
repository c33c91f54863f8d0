"""The namespace for this package's examples."""

import sage_faceiter  # noqa: F401

from .builtin_environment import *  # noqa: F403

from sage_faceiter import *  # noqa: F403  # isort: skip
