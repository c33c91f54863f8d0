"""Inclusions between the rows of a bit matrix."""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdlib cimport free, malloc
from libc.string cimport memcpy

from .bits cimport Matrix, address, view
from .intrinsics cimport clear_bit, has_bit, lowest_bit, popcount, size_of, u64

from .bits import full


def inclusions(matrix, columns, bint stop_at_first=False):
    """Return pairs ``(i, j)``, one for each row i that lies in a larger or in an earlier equal row j.

    ``columns`` is the transpose. A row can only lie in a larger one, so rows of the greatest
    size are merely compared for equality, and the others against the larger rows alone.
    """
    cdef Matrix m = view(matrix), t = view(columns)
    cdef Py_ssize_t i, q, c, n, size, kept
    cdef const u64* column
    cdef u64 bits
    cdef list found = []
    cdef dict by_size = {}, first = {}
    for i in range(m.rows):
        j = first.setdefault((<char*>(m.bits + i * m.words))[:8 * m.words], i)
        if j != i:
            found.append((i, j))
        else:
            by_size.setdefault(size_of(m.bits + i * m.words, m.words), []).append(i)
        PyErr_CheckSignals()
    if len(by_size) <= 1 or (found and stop_at_first):
        return found
    larger_rows = full(m.rows)
    cdef u64* larger = address(larger_rows)
    cdef u64* above = <u64*>malloc(16 * t.words)
    if above == NULL:
        raise MemoryError
    cdef u64* where = above + t.words
    try:
        for i, _ in found:
            clear_bit(larger, i)
        for size in sorted(by_size):
            for i in by_size[size]:
                clear_bit(larger, i)
            for i in by_size[size]:
                # Intersect the columns of row i, keeping only the words that are not yet zero.
                n = 0
                for c in range(t.words):
                    above[n], where[n] = larger[c], c
                    n += larger[c] != 0
                for q in range(m.words):
                    bits = m.bits[i * m.words + q]
                    while bits and n:
                        column = t.bits + (64 * q + lowest_bit(bits)) * t.words
                        bits &= bits - 1
                        kept = 0
                        for c in range(n):
                            above[kept], where[kept] = above[c] & column[where[c]], where[c]
                            kept += above[kept] != 0
                        n = kept
                if n:
                    found.append((i, 64 * where[0] + lowest_bit(above[0])))
                    if stop_at_first:
                        return found
                PyErr_CheckSignals()
    finally:
        free(above)
    return found


def descending_chain(matrix, start, allowed=None, ignored=None, bint backwards=False):
    """Return rows whose successive meets with ``start`` are covers, down to a minimal face.

    A largest proper meet is always a lower cover. Only the ``allowed`` rows are used, and a
    meet that is empty or lies in ``ignored`` is not taken.
    """
    cdef Matrix m = view(matrix)
    cdef const u64* usable = NULL if allowed is None else address(allowed)
    cdef const u64* far = NULL if ignored is None else address(ignored)
    cdef const u64* row
    cdef Py_ssize_t i, r, q, z, n, size, best, best_size, face_size
    cdef u64 meet, outside
    cdef list chain = []
    cdef const u64* first = address(start)
    cdef u64* face = <u64*>malloc(16 * m.words)
    if face == NULL:
        raise MemoryError
    cdef u64* where = face + m.words
    memcpy(face, first, 8 * m.words)
    try:
        while True:
            n = 0
            for q in range(m.words):
                where[n] = q
                n += face[q] != 0
            face_size, best, best_size = size_of(face, m.words), -1, 0
            for i in range(m.rows):
                r = m.rows - 1 - i if backwards else i
                if usable != NULL and not has_bit(usable, r):
                    continue
                row = m.bits + r * m.words
                size = outside = 0
                for z in range(n):
                    meet = face[where[z]] & row[where[z]]
                    size += popcount(meet)
                    outside |= meet if far == NULL else meet & ~far[where[z]]
                if outside and best_size < size < face_size:
                    best, best_size = r, size
                if not i & 255:
                    PyErr_CheckSignals()
            if best < 0:
                return chain
            chain.append(best)
            for q in range(m.words):
                face[q] &= m.bits[best * m.words + q]
    finally:
        free(face)
