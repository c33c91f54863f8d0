"""Wilf's conjecture for numerical semigroups of a fixed multiplicity (section 6 of the paper)."""

from .kunz import e, kunz_cone, kunz_polyhedron, t
from .search import BadOrbit, bad_orbits, count_bad_orbits
from .verification import Counterexample, Report, verify

__all__ = [
    "BadOrbit",
    "Counterexample",
    "Report",
    "bad_orbits",
    "count_bad_orbits",
    "e",
    "kunz_cone",
    "kunz_polyhedron",
    "t",
    "verify",
]
