"""Sort faces by their sets of atoms, read as binary numbers, without storing these sets."""

from cpython.exc cimport PyErr_CheckSignals

from .bits cimport Matrix, address, view
from .intrinsics cimport lowest_bit, scramble, u64

import numpy as np


# The next word of a face's atoms that is not zero, and its place; place -1 after the last.
cdef struct Digit:
    u64 value
    Py_ssize_t place


cdef inline void advance(Digit* digit, const u64* key, Py_ssize_t key_words, const Matrix* by_word) noexcept:
    cdef Py_ssize_t c
    cdef const u64* word
    cdef u64 bits
    digit.value = 0
    while not digit.value:
        digit.place -= 1
        if digit.place < 0:
            return
        word = by_word.bits + digit.place * by_word.words
        digit.value = ~(<u64>0)
        for c in range(key_words):
            bits = key[c]
            while bits:
                digit.value &= word[64 * c + lowest_bit(bits)]
                bits &= bits - 1


cdef inline void swap(Digit* digits, const Matrix* keys, Py_ssize_t i, Py_ssize_t j) noexcept:
    cdef Py_ssize_t c
    cdef u64* a = keys.bits + i * keys.words
    cdef u64* b = keys.bits + j * keys.words
    digits[i], digits[j] = digits[j], digits[i]
    for c in range(keys.words):
        a[c], b[c] = b[c], a[c]


cdef int quicksort(Digit* digits, const Matrix* keys, const Matrix* by_word, Py_ssize_t start,
                   Py_ssize_t stop, bint stale) except -1:
    """Split three ways by the current digit; the middle part goes on to its next digit."""
    cdef Py_ssize_t i, low, high, p, largest
    cdef Py_ssize_t bounds[4]
    cdef Digit pivot
    while stop - start > 1:
        if stale:
            for i in range(start, stop):
                advance(digits + i, keys.bits + i * keys.words, keys.words, by_word)
                if not i & 255:
                    PyErr_CheckSignals()
        pivot = digits[start + scramble(start * 31 + stop) % <u64>(stop - start)]
        i = low = start
        high = stop
        while i < high:
            if digits[i].place == pivot.place and digits[i].value == pivot.value:
                i += 1
            elif digits[i].place < pivot.place or (digits[i].place == pivot.place
                                                   and digits[i].value < pivot.value):
                swap(digits, keys, i, low)
                low += 1
                i += 1
            else:
                high -= 1
                swap(digits, keys, i, high)
            if not (high - i) & 65535 and high > i:
                PyErr_CheckSignals()
        if pivot.place < 0 and high - low > 1:
            raise ValueError("the incidences do not form a locally branched lattice: a face came twice")
        bounds[:] = [start, low, high, stop]
        largest = 0
        for p in range(1, 3):
            if bounds[p + 1] - bounds[p] > bounds[largest + 1] - bounds[largest]:
                largest = p
        for p in range(3):
            if p != largest and bounds[p + 1] - bounds[p] > 1:
                quicksort(digits, keys, by_word, bounds[p], bounds[p + 1], p == 1)
        start, stop, stale = bounds[largest], bounds[largest + 1], largest == 1
    return 0


def sort_by_atoms(keys, coatoms):
    """Sort in place the rows of ``keys``, which are the coatom sets of distinct faces."""
    word_major = np.ascontiguousarray(coatoms.T)
    cdef Matrix faces = view(keys), by_word = view(word_major)
    digits = np.full((len(keys), 2), by_word.rows, np.uint64)
    quicksort(<Digit*>address(digits), &faces, &by_word, 0, faces.rows, True)
