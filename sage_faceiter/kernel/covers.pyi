import numpy as np
from numpy.typing import NDArray

from .subproblem import BitMatrix

class CoverFinder:
    def __init__(self, keys: BitMatrix, coatoms: BitMatrix, columns: BitMatrix) -> None: ...
    def search(self, start: int, stop: int) -> tuple[NDArray[np.uint32], NDArray[np.uint32]]: ...

def write_pairs(
    out: NDArray[np.int64],
    first: int,
    counts: NDArray[np.uint32],
    found: NDArray[np.uint32],
    offset: int,
    own_column: int,
) -> None: ...
