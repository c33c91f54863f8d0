"""Slow and plain versions of what the package computes. Sets of atoms are integers."""

from collections import Counter


def mask(members):
    return sum(1 << i for i in set(members))


def members(bits):
    return tuple(i for i in range(bits.bit_length()) if bits >> i & 1)


def inside(x, y):
    return x & ~y == 0


def face_iterator(coatoms, ignored_sets, ignored_atoms, depth=1):
    """The paper's listing, yielding each element with the depth of its recursion."""
    ignored_sets = list(ignored_sets)
    while coatoms:
        a = coatoms[0]
        if not a & ignored_atoms:
            yield a, depth
        new = {a & b for b in coatoms[1:]}
        new = {x for x in new if not any(inside(x, y) for y in ignored_sets)}
        new = [x for x in new if not any(x != y and inside(x, y) for y in new)]
        yield from face_iterator(new, ignored_sets, ignored_atoms, depth + 1)
        coatoms = [x for x in coatoms if not inside(x, a | ignored_atoms)]
        ignored_sets.append(a | ignored_atoms)


def all_meets(coatoms):
    """Every intersection of one or more coatoms."""
    found = set()
    for coatom in coatoms:
        found |= {coatom, *(coatom & x for x in found)}
    return found


def covers(sets):
    """The pairs (lower, upper) with nothing in between."""
    found = set()
    for upper in sets:
        below = sorted((x for x in sets if x != upper and inside(x, upper)), key=int.bit_count)
        while below:
            lower = below.pop()
            found.add((lower, upper))
            below = [x for x in below if not inside(x, lower)]
    return found


def ranks(sets):
    """The length of a longest chain below each set."""
    rank = {}
    for x in sorted(sets, key=int.bit_count):
        rank[x] = max((r + 1 for y, r in rank.items() if inside(y, x)), default=0)
    return rank


def tally(values):
    counts = Counter(values)
    return [counts[i] for i in range(max(counts, default=-1) + 1)]
