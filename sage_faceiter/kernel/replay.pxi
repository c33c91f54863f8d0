# From a task to its node.

cdef inline void put_row(Node* node, int r, const int* where, const u64* atoms,
                         const u64* more) noexcept nogil:
    cdef int q
    for q in range(node.words):
        node.rows[q * node.stride + r] = ~(atoms[where[q]] | more[where[q]])


cdef bint replay(Search* s, const u64* inside, const u64* outside, u64* face, Node* node,
                 bint with_atoms, bint maximal) noexcept nogil:
    """Find the task's face and build the node below it; False if the search stopped first.

    The face is made the last coatom of a copy of the root, so that one descent does the rest.
    The copy has only the words in which the face has atoms.
    """
    cdef Node root
    cdef const u64* row
    cdef int* where = take_ints(s, s.words)
    cdef int j, q, r = 0
    cdef bint is_top = True, has_marks = size_of(s.ignored_atoms, s.words) > 0
    memset(face, 0, 8 * s.words)
    for j in range(s.n_coatoms):
        if has_bit(inside, j):
            row = s.coatoms + <Py_ssize_t>j * s.words
            for q in range(s.words):
                face[q] = row[q] if is_top else face[q] & row[q]
            is_top = False
    if is_top:
        memset(face, 255, 8 * s.words)
    root.words = 0
    for q in range(s.words):
        where[root.words] = q
        root.words += face[q] != 0
    root.words = max(1, root.words)
    root.stride = (s.n_coatoms + s.n_ignored + 9) & ~7
    root.rows = take(s, root.stride * root.words)
    root.labels = take_ints(s, s.n_coatoms)
    root.marked = has_marks
    root.atoms = NULL
    if with_atoms:
        root.atoms = take_ints(s, 64 * root.words)
        for j in range(64 * root.words):
            root.atoms[j] = 64 * where[j >> 6] + (j & 63)
    for j in range(s.n_coatoms):
        row = s.coatoms + <Py_ssize_t>j * s.words
        if has_bit(inside, j) or has_bit(outside, j):
            continue
        if must_stop(s, 4 * root.words):
            return False
        if is_top or s.simple or not is_subset(face, row, s.words):
            put_row(&root, r, where, row, row)
            root.labels[r] = j
            r += 1
    put_row(&root, r, where, face, face)
    r += 1
    root.live = r
    for j in range(s.n_coatoms):
        if has_bit(outside, j):
            put_row(&root, r, where, s.coatoms + <Py_ssize_t>j * s.words, s.ignored_atoms)
            r += 1
    for j in range(s.n_ignored):
        put_row(&root, r, where, s.ignored_sets + <Py_ssize_t>j * s.words, s.ignored_atoms)
        r += 1
    root.size = r
    root.newly_ignored = r - root.live
    put_row(&root, r, where, s.ignored_atoms, s.ignored_atoms)
    return descend(s, &root, node, maximal and not is_top)
