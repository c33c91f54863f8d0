# Cover relations between faces that are given by their coatoms (paper, section 4.1).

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


cdef inline void close_meets(const Table* t, const u64* atoms, const u64* key, u64* closures, u64* touched,
                             Py_ssize_t words) noexcept nogil:
    """Mark the further coatoms that meet the face, and give each the coatoms of that meet."""
    cdef u64* closure
    cdef const u64* column
    cdef Py_ssize_t c, d, q
    cdef u64 bits, others, fresh
    memset(touched, 0, 8 * words)
    for q in range(t.coatoms.words):
        bits = atoms[q]
        while bits:
            column = t.columns.bits + (64 * q + lowest_bit(bits)) * words
            bits &= bits - 1
            for c in range(words):
                others = column[c] & ~key[c]
                fresh = others & ~touched[c]
                touched[c] |= others
                while fresh:
                    memset(closures + (64 * c + lowest_bit(fresh)) * words, 255, 8 * words)
                    fresh &= fresh - 1
                while others:
                    closure = closures + (64 * c + lowest_bit(others)) * words
                    others &= others - 1
                    for d in range(words):
                        closure[d] &= column[d]


cdef inline void close_in_lanes(const Table* t, const u64* atoms, u64 key, u64* closures,
                                u64* touched) noexcept nogil:
    """As close_meets for up to 64 coatoms, with a lane for each."""
    cdef vec missing[64 >> LANE_BITS]
    cdef u64 bits, column, met = 0
    cdef int b, q
    for b in range(64 >> LANE_BITS):
        missing[b] = v_splat(0)
    for q in range(t.coatoms.words):
        bits = atoms[q]
        while bits:
            column = t.columns.bits[64 * q + lowest_bit(bits)]
            bits &= bits - 1
            met |= column
            for b in range(64 >> LANE_BITS):
                missing[b] = v_or_where(column >> (b * LANES) & ALL_LANES, missing[b], v_splat(~column))
    for b in range(64 >> LANE_BITS):
        v_store(closures + b * LANES, v_not(missing[b]))
    touched[0] = met & ~key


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
    cdef Py_ssize_t c, d, j, row, n = 0
    cdef u64 bits, rival
    meet_rows(&t.coatoms, key, words, t.all_atoms, atoms)
    if words == 1 and LANES > 1:
        close_in_lanes(t, atoms, key[0], closures, touched)
    else:
        close_meets(t, atoms, key, closures, touched, words)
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
        scratch_array = zeros(1, 64 * ((t.coatoms.rows + 66) * words + t.coatoms.words))
        cdef uint32_t[::1] count = counts, out = found
        cdef u64* scratch = address(scratch_array)
        cdef const u64* key
        cdef int stride = 16 if t.coatoms.words * words < 256 else 2  # faces between looks at the clock
        cdef double deadline = seconds_now() + LONGEST_CALL
        with nogil:
            while row < stop and n < 65536:
                if (row - start + 1) & (stride - 1) == 0 and seconds_now() > deadline:
                    break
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
