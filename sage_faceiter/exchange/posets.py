"""Sage's graphs and posets from arrays of covers."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sage.rings.integer import Integer

from ..kernel.memory import require_memory

#: What an arc takes in a Sage digraph and in a poset made of it, roughly.
GRAPH_BYTES_PER_COVER = 300


def hasse_digraph(n_elements: int, covers: NDArray[np.int64]) -> Any:
    """Return the digraph on 0, 1, ... with these arcs."""
    from sage.graphs.digraph import DiGraph

    require_memory(GRAPH_BYTES_PER_COVER * len(covers), f"a Sage digraph of {len(covers):,} covers")
    graph = DiGraph(
        [list(map(Integer, range(n_elements))), ()], format="vertices_and_edges", vertex_labels=False
    )
    for block in _blocks(covers):
        graph.add_edges(block)
    return graph


def _blocks(covers: NDArray[np.int64]) -> Iterator[list[tuple[int, int]]]:
    """Cut the covers up, since Sage cannot be interrupted while it adds arcs."""
    for start in range(0, len(covers), 16384):
        yield list(zip(*covers[start : start + 16384].T.tolist()))


def lattice_poset(graph: Any) -> Any:
    """Return the lattice with this Hasse diagram."""
    from sage.combinat.posets.lattices import FiniteLatticePoset

    return FiniteLatticePoset(graph)


def labelled_poset(graph: Any, elements: list[Any], is_lattice: bool) -> Any:
    """Return the poset of the elements, which the Hasse diagram knows by their numbers."""
    from sage.combinat.posets.lattices import FiniteLatticePoset
    from sage.combinat.posets.posets import FinitePoset

    graph.relabel(dict(enumerate(elements)))
    return (FiniteLatticePoset if is_lattice else FinitePoset)(graph, facade=True)
