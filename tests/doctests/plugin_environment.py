"""The namespace for Sage's doctests on this package."""

from .builtin_environment import *  # noqa: F403

from sage_faceiter import CombinatorialPolyhedron, install as _install  # noqa: F401  # isort: skip

_install()
