"""Sort faces by their sets of atoms, read as binary numbers. Large sets are never stored."""

from cpython.exc cimport PyErr_CheckSignals

from .bits cimport Matrix, address, view
from .intrinsics cimport lowest_bit, scramble, u64

import numpy as np

from .bits import meets

cdef Py_ssize_t STORED_WORDS = 1 << 22


# The next word of a face's atoms that is not zero, and its place; place -1 after the last.
cdef struct Digit:
    u64 value
    int place
    unsigned int row


cdef struct Faces:
    Matrix keys
    Matrix by_word  # the coatoms, transposed word by word
    const u64* atoms  # of all faces, or NULL


cdef inline void advance(Digit* digit, const Faces* faces) noexcept:
    cdef const u64* key = faces.keys.bits + digit.row * faces.keys.words
    cdef const u64* word
    cdef u64 bits, value = 0
    cdef Py_ssize_t c, place = digit.place
    while not value:
        place -= 1
        if place < 0:
            break
        if faces.atoms != NULL:
            value = faces.atoms[digit.row * faces.by_word.rows + place]
            continue
        word = faces.by_word.bits + place * faces.by_word.words
        value = ~(<u64>0)
        for c in range(faces.keys.words):
            bits = key[c]
            while bits:
                value &= word[64 * c + lowest_bit(bits)]
                bits &= bits - 1
    digit.value, digit.place = value, place


cdef inline Py_ssize_t partition(Digit* digits, Py_ssize_t start, Py_ssize_t stop, Digit pivot,
                                 bint or_equal) except -1:
    """Move the digits below the pivot to the front, without a branch, and return where they end."""
    cdef Py_ssize_t i
    cdef Digit digit
    for i in range(start, stop):
        digit = digits[i]
        digits[i] = digits[start]
        digits[start] = digit
        start += (digit.place < pivot.place) | (digit.place == pivot.place) & (
            (digit.value < pivot.value) | or_equal & (digit.value == pivot.value))
        if not (i + 1) & 0xfffff:
            PyErr_CheckSignals()
    return start


cdef int quicksort(Digit* digits, const Faces* faces, Py_ssize_t start, Py_ssize_t stop,
                   bint stale) except -1:
    """Split three ways by the current digit; the middle part goes on to its next digit."""
    cdef Py_ssize_t i, p, largest
    cdef Py_ssize_t bounds[4]
    cdef Digit pivot
    while stop - start > 1:
        if stale:
            for i in range(start, stop):
                advance(digits + i, faces)
                if not i & 255:
                    PyErr_CheckSignals()
        pivot = digits[start + scramble(start * 31 + stop) % <u64>(stop - start)]
        bounds[0], bounds[3] = start, stop
        bounds[1] = partition(digits, start, stop, pivot, False)
        bounds[2] = partition(digits, bounds[1], stop, pivot, True)
        if pivot.place < 0 and bounds[2] - bounds[1] > 1:
            raise ValueError("the incidences do not form a locally branched lattice: a face came twice")
        largest = 0
        for p in range(1, 3):
            if bounds[p + 1] - bounds[p] > bounds[largest + 1] - bounds[largest]:
                largest = p
        for p in range(3):
            if p != largest and bounds[p + 1] - bounds[p] > 1:
                quicksort(digits, faces, bounds[p], bounds[p + 1], p == 1)
        start, stop, stale = bounds[largest], bounds[largest + 1], largest == 1
    return 0


def sorted_by_atoms(keys, coatoms):
    """Return the rows of ``keys``, which are the coatom sets of distinct faces, in order."""
    if len(keys) >= 2**32:
        raise MemoryError(f"cannot number {len(keys):,} faces")
    word_major = np.ascontiguousarray(coatoms.T)
    cdef Faces faces = Faces(view(keys), view(word_major), NULL)
    if faces.keys.rows * faces.by_word.rows <= STORED_WORDS:
        atoms = meets(keys, coatoms, 64 * faces.by_word.rows)
        faces.atoms = address(atoms)
    memory = np.empty((len(keys), 2), np.uint64)
    cdef Digit* digits = <Digit*>address(memory)
    cdef Py_ssize_t i
    for i in range(faces.keys.rows):
        digits[i] = Digit(0, faces.by_word.rows, i)
    quicksort(digits, &faces, 0, faces.keys.rows, True)
    return keys.take(memory.view(np.uint32)[:, 3], axis=0)
