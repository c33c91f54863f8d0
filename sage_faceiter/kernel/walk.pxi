# The paper's FaceIterator, tallying faces by depth.

cdef void walk(Search* s, Node* node, u64* f, int depth, bint reduced) noexcept nogil:
    """Add the node's face and all faces below it to f.

    The loop is the paper's second recursive call. Each turn may hand the rest of the node to
    a leaf kernel or, when counting, to the cache; `reduced` says that it just came from there.
    """
    cdef Node child
    cdef u64* free = s.free
    cdef int turn = 0, trail_size = s.trail_size
    cdef int leaf_limit = LEAF_COATOMS if s.cache == NULL else largest_leaf(s)
    cdef long faces
    cdef double faces_before
    if depth > s.height:
        reject_depth(s)
        return
    while True:
        if node.live == 0 or depth == s.max_depth:
            f[0] += not node.marked
            s.faces += 1
            break
        if not node.marked and is_leaf(node, leaf_limit) and depth + node.live <= s.max_depth:
            faces = walk_leaf(s, node, f)
            s.faces += faces
            s.fuel -= 8 * faces
            break
        if s.cache != NULL and not s.stopped and not (reduced and turn == 0):
            if worth_reducing(s, node, turn > 0):
                count_node(s, node, f, depth, turn > 0)
                break
        if not begin_step(s, node):
            postpone(s, node, depth, True)
            break
        turn += 1
        if node.marked and last_is_ignored(s, node):
            ignore_last(s, node)
            continue
        if depth + 1 == s.max_depth:
            child.live = 0
            child.marked = holds_ignored_atom(node, node.live - 1)
        elif not descend(s, node, &child, True):
            postpone(s, node, depth, True)
            break
        push(s, node.labels[node.live - 1])
        faces_before = s.faces
        faces = child.live
        walk(s, &child, f + 1, depth + 1, False)
        s.trail_size -= 1
        s.free = free
        ignore_last(s, node)
        if s.cache != NULL:
            earn_credit(s, faces, node.live, s.faces - faces_before)
    s.trail_size = trail_size
    s.free = free
