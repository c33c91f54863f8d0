# When to reduce a node and ask the cache, and when to walk on.
#
# Each number of coatoms has an account in seconds, one for fresh nodes and one for what remains
# of a node. It earns a small share of the cost of walking such nodes and all that their hits
# save, and it pays for their reductions. So a level that never hits costs only that share.

cdef enum:
    FEWEST_REDUCED = 11
    MOST_REDUCED_ROWS = 1023

cdef double EXPLORING_SHARE = 0.02
cdef double FIRST_TRIALS = 4e-4
cdef double FIRST_FACE_COST = 4e-9
cdef double LONGEST_REDUCTION = 4e7  # rows * rows * words, so that a halt is heard in time


cdef inline void reset_policy(Search* s) noexcept nogil:
    memset(s.credit, 0, sizeof(s.credit))
    s.faces = s.faces_saved = s.overhead = 0
    s.face_cost = FIRST_FACE_COST
    s.trial_budget = FIRST_TRIALS


cdef inline int largest_leaf(const Search* s) noexcept nogil:
    return 1 if s.always_reduce else FEWEST_REDUCED - 1


cdef inline double* account(Search* s, int coatoms, bint remainder) noexcept nogil:
    return &s.credit[remainder][min(coatoms, POLICY_LEVELS - 1)]


cdef inline bint worth_reducing(Search* s, const Node* node, bint remainder) noexcept nogil:
    cdef double credit
    cdef Py_ssize_t room
    if not s.always_reduce:
        credit = account(s, node.live, remainder)[0]
        if node.live < FEWEST_REDUCED or credit < 0 or (credit == 0 and s.trial_budget <= 0):
            return False
    if node.marked or node.live < 2 or node.size > MOST_REDUCED_ROWS or node.words > 1 << 15:
        return False
    room = (8 * (node.size + 128) * <Py_ssize_t>(node.words + 1) + node.size * (node.size + 16)
            + 8 * s.digits * s.plane + 1024)
    return (<double>node.size * node.size * node.words < LONGEST_REDUCTION
            and s.end - s.free > s.walk_room + room)


cdef inline void earn_credit(Search* s, int child_coatoms, int remaining, double faces) noexcept nogil:
    cdef double share = EXPLORING_SHARE * s.face_cost * faces
    account(s, child_coatoms, False)[0] += share
    account(s, remaining, True)[0] += share
    s.trial_budget += 0.1 * share


cdef inline void pay(Search* s, double* credit, double since) noexcept nogil:
    cdef double now = seconds_now(), walked = s.faces - s.faces_saved
    if credit[0] < now - since:
        s.trial_budget -= now - since
    credit[0] -= now - since
    s.overhead += now - since
    s.fuel -= <long>(1e9 * (now - since))
    if walked > 2e4:
        s.face_cost = min(1e-7, max(3e-10, (now - s.started - s.overhead) / walked))


cdef inline void reward(Search* s, double* credit, double faces) noexcept nogil:
    credit[0] += faces * s.face_cost
    s.faces += faces
    s.faces_saved += faces
