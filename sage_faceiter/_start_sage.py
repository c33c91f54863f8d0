"""Start Sage before any of its modules is imported."""

from importlib import import_module
from importlib.util import find_spec

# Sage's modules import each other in circles, which only work out from one of its entry points.
import_module("sage.all__sagemath_polyhedra" if find_spec("sage.all__sagemath_polyhedra") else "sage.all")
