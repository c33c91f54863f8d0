"""Sage's own doctests, read from the installed package, with the plugin and our class in place."""

from collections import Counter
from pathlib import Path

import pytest
import sage.geometry.polyhedron.base3

from .running import doctest

FOLDER = Path(sage.geometry.polyhedron.base3.__file__).parent
FILES = [f"combinatorial_polyhedron/{name}.pyx" for name in ("base", "face_iterator", "combinatorial_face")]
FILES += ["base3.py", "base4.py", "face.py"]

#: For each docstring, how many examples fail with us alone, and why. doc/drop_in.rst has the corrections.
KNOWN = {
    "CombinatorialPolyhedron": (
        11,
        "corrected, 9: too few names and a missing far face are refused at once; internals, 2: ListOfFaces",
    ),
    "CombinatorialPolyhedron.incidence_matrix": (1, "internals: the very object that the polyhedron caches"),
    "CombinatorialPolyhedron._record_all_faces": (1, "internals: a private method"),
    "FaceIterator_base.__next__": (1, "internals: Sage's abstract iterator takes only Sage's class"),
    "FaceIterator": (1, "corrected: the dual algorithm works on unbounded polyhedra"),
    "FaceIterator_geom": (1, "corrected: the dual algorithm works on unbounded polyhedra"),
    "CombinatorialFace.__reduce__": (1, "corrected: faces pickle"),
    "CombinatorialFace.__hash__": (1, "corrected: equal faces have equal hashes"),
    "CombinatorialFace.is_subface": (1, "corrected: faces of equal polyhedra can be compared"),
    "Polyhedron_base4.flag_f_vector": (1, "corrected: with lines, the keys are complete and all are tuples"),
}


@pytest.mark.parametrize("name", FILES)
def test_only_known_failures(name):
    output, n_examples, failures = doctest("plugin", [FOLDER / name])
    if failures:
        failures -= doctest("builtin", [FOLDER / name])[2]
    counts = Counter(docstring.partition(f".{Path(name).stem}.")[2] for _, _, docstring in failures)
    assert n_examples > 100
    assert {key: n for key, n in counts.items() if n > KNOWN.get(key, (0,))[0]} == {}, output
