from collections.abc import Sequence

from ..kernel.symmetry import FaceFilter

class BadFaces(FaceFilter):
    def __init__(self, m: int, pairs: Sequence[tuple[int, int]], largest_e: int) -> None: ...
