import numpy as np
from numpy.typing import NDArray

from .subproblem import BitMatrix

def interval_types(
    covers: NDArray[np.int64], n_elements: int
) -> list[tuple[int, tuple[tuple[int, int], ...]]]: ...
def unbranched_chain(
    keys: BitMatrix, start: NDArray[np.int64], lower: NDArray[np.uint32]
) -> tuple[int, int, int] | None: ...
