"""One check of the shared interface against a known family of sets."""

import pickle

import numpy as np

from ..oracles import covers, mask, tally


def assert_structure(structure, dimensions, least=-1):
    """``dimensions`` maps each face, a frozenset of labels, to its dimension, or to None if ungraded."""
    labels = structure.labels()
    position = {label: i for i, label in enumerate(labels)}
    masks = {face: mask(position[x] for x in face) for face in dimensions}
    faces = list(structure)
    assert len(faces) == len(dimensions) and set(faces) == set(dimensions)
    numbered = [structure.face_by_face_lattice_index(i) for i in range(len(faces))]
    assert set(numbered) == set(faces)
    pairs = structure.cover_relations()
    expected = covers(list(masks.values()))
    assert sorted((masks[numbered[a]], masks[numbered[b]]) for a, b in pairs) == sorted(expected)
    assert (pairs[:, 0] < pairs[:, 1]).all()
    assert {(masks[a], masks[b]) for a, b in structure.poset().cover_relations()} == expected
    copy = pickle.loads(pickle.dumps(structure))
    assert copy == structure and set(copy) == set(faces)
    if None in dimensions.values():
        return
    for method in "auto", "enumerate":
        assert list(structure.f_vector(method=method)) == tally(d - least for d in dimensions.values())
    for low, high in (least, 99), (1, 2), (0, 0), (3, 1):
        found = [
            (frozenset(labels[i] for i in np.flatnonzero(row)), d)
            for batch in structure.face_batches(
                min_dimension=low, max_dimension=high, vertices=True, batch_size=5
            )
            for row, d in zip(batch.vertices, batch.dimensions)
        ]
        wanted = {face: d for face, d in dimensions.items() if low <= d <= high}
        assert len(found) == len(wanted) and dict(found) == wanted
        part = structure.cover_relations(min_dimension=low, max_dimension=high).tolist()
        assert part == [[a, b] for a, b in pairs.tolist() if numbered[a] in wanted and numbered[b] in wanted]
