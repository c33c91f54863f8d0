"""Cover relations between faces that are given by their coatoms (paper, section 4.1)."""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint32_t
from libc.string cimport memcpy, memset

from .bits cimport Matrix, address, meet_rows, view
from .intrinsics cimport (
    clear_bit,
    hash_words,
    lowest_bit,
    prefetch,
    seconds_now,
    set_bit,
    u64,
)

import numpy as np

from .bits import full, zeros

cdef double LONGEST_CALL = 0.02


cdef struct Table:
    Matrix keys
    Matrix coatoms
    Matrix columns
    const u64* all_atoms
    uint32_t* slots  # 0, or 1 + a row of keys
    size_t slot_mask


cdef inline Py_ssize_t find(const Table* t, const u64* key, Py_ssize_t words) noexcept nogil:
    cdef size_t i = hash_words(key, words)
    cdef Py_ssize_t c, row
    cdef u64 differ
    while True:
        i &= t.slot_mask
        row = <Py_ssize_t>t.slots[i] - 1
        if row < 0:
            return -1
        differ = 0
        for c in range(words):
            differ |= t.keys.bits[row * words + c] ^ key[c]
        if not differ:
            return row
        i += 1


cdef inline Py_ssize_t lower_covers(const Table* t, const u64* key, u64* scratch, uint32_t* out,
                                    Py_ssize_t words) noexcept nogil:
    """Write the rows of the lower covers that are in the table.

    The coatoms of the meet with coatom j are those that all its atoms have in common. It is a
    cover unless one of the other new coatoms gives a larger meet. Of the coatoms that give the
    same cover, all but the last are struck out, so that it is found once.
    """
    cdef u64* touched = scratch
    cdef u64* standing = touched + words
    cdef u64* atoms = standing + words
    cdef u64* closures = atoms + t.coatoms.words
    cdef u64* closure
    cdef const u64* column
    cdef Py_ssize_t c, d, j, q, row, n = 0
    cdef u64 bits, others, fresh, rival
    meet_rows(&t.coatoms, key, words, t.all_atoms, atoms)
    memset(touched, 0, 8 * words)
    if words == 1:
        memset(closures, 255, 8 * t.coatoms.rows)
    for q in range(t.coatoms.words):
        bits = atoms[q]
        while bits:
            column = t.columns.bits + (64 * q + lowest_bit(bits)) * words
            bits &= bits - 1
            for c in range(words):
                others = column[c] & ~key[c]
                fresh = others & ~touched[c] if words > 1 else 0
                touched[c] |= others
                while fresh:
                    memset(closures + (64 * c + lowest_bit(fresh)) * words, 255, 8 * words)
                    fresh &= fresh - 1
                while others:
                    closure = closures + (64 * c + lowest_bit(others)) * words
                    others &= others - 1
                    for d in range(words):
                        closure[d] &= column[d]
    memcpy(standing, touched, 8 * words)
    for c in range(words):
        bits = touched[c]
        while bits:
            j = 64 * c + lowest_bit(bits)
            bits &= bits - 1
            clear_bit(standing, j)
            rival = 0
            for d in range(words):
                rival |= closures[j * words + d] & standing[d]
            if not rival:
                set_bit(standing, j)
                prefetch(t.slots + (hash_words(closures + j * words, words) & t.slot_mask))
    for c in range(words):
        while standing[c]:
            row = find(t, closures + (64 * c + lowest_bit(standing[c])) * words, words)
            standing[c] &= standing[c] - 1
            out[n] = <uint32_t>row
            n += row >= 0
    return n


cdef class CoverFinder:
    """Finds covers among the faces whose coatom sets are the rows of ``keys``, none of them empty.

    ``columns`` is the transpose of ``coatoms``. Several threads may share a finder.
    """

    cdef Table table
    cdef object arrays

    def __init__(self, keys, coatoms, columns):
        cdef Table* t = &self.table
        cdef Py_ssize_t row
        cdef size_t i
        if len(keys) >= 2**32 - 1:
            raise MemoryError(f"cannot number {len(keys):,} faces")
        slots = np.zeros(2 << len(keys).bit_length(), np.uint32)
        cdef uint32_t[::1] slot_view = slots
        self.arrays = keys, coatoms, columns, full(len(columns)), slots
        t[0] = Table(view(keys), view(coatoms), view(columns), address(self.arrays[3]), &slot_view[0],
                     len(slots) - 1)
        for row in range(t.keys.rows):
            i = hash_words(t.keys.bits + row * t.keys.words, t.keys.words) & t.slot_mask
            while t.slots[i]:
                i = (i + 1) & t.slot_mask
            t.slots[i] = row + 1
            if not row & 4095:
                PyErr_CheckSignals()

    def search(self, Py_ssize_t start, Py_ssize_t stop):
        """Return how many lower covers each face from ``start`` on has, and their rows.

        It returns within a few hundredths of a second, before ``stop`` if need be.
        """
        cdef const Table* t = &self.table
        cdef Py_ssize_t row = start, n = 0, words = t.keys.words
        counts, found = np.empty(stop - start, np.uint32), np.empty(65536 + t.coatoms.rows, np.uint32)
        scratch_array = zeros(1, 64 * ((t.coatoms.rows + 2) * words + t.coatoms.words))
        cdef uint32_t[::1] count = counts, out = found
        cdef u64* scratch = address(scratch_array)
        cdef const u64* key
        cdef double deadline = seconds_now() + LONGEST_CALL
        with nogil:
            while row < stop and n < 65536 and (row == start or seconds_now() < deadline):
                key = t.keys.bits + row * words
                if words == 1:
                    count[row - start] = lower_covers(t, key, scratch, &out[n], 1)
                elif words == 2:
                    count[row - start] = lower_covers(t, key, scratch, &out[n], 2)
                else:
                    count[row - start] = lower_covers(t, key, scratch, &out[n], words)
                n += count[row - start]
                row += 1
        return counts[:row - start], found[:n].copy()


def write_pairs(int64_t[:, ::1] out, Py_ssize_t first, const uint32_t[::1] counts, const uint32_t[::1] found,
                Py_ssize_t offset, int own_column):
    """Spell out a result of ``search`` as pairs of rows plus ``offset``."""
    cdef Py_ssize_t i, n = 0
    for i in range(counts.shape[0]):
        for _ in range(counts[i]):
            out[n, own_column] = first + i + offset
            out[n, 1 - own_column] = found[n] + offset
            n += 1
