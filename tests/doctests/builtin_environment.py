"""The namespace for doctests on Sage alone."""

from sage.all__sagemath_graphs import *  # noqa: F403
from sage.all__sagemath_polyhedra import *  # noqa: F403
from sage.all__sagemath_repl import *  # noqa: F403
