"""Faces in batches, from a search that rests in between."""

import time
from collections.abc import Callable, Iterable, Iterator
from typing import Any, Generic, Self, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from ..kernel import bits
from ..kernel.subproblem import BitMatrix, Subproblem, Task

T = TypeVar("T")
Depths: TypeAlias = NDArray[np.intc]
#: Writes faces of a task to two arrays within some seconds; returns their number and what is left.
Source: TypeAlias = Callable[[Task, Depths, BitMatrix, float], tuple[int, list[Task]]]

_SLICE = 0.03


class Stream(Generic[T]):
    """Yields ``convert(depths, sets)`` for up to ``capacity`` faces at a time.

    The state changes in single assignments, so an interrupt neither loses nor repeats a face.
    The arrays are reused, so ``convert`` must copy what it keeps.
    """

    def __init__(
        self,
        source: Source,
        tasks: Iterable[Task],
        n_columns: int,
        capacity: int,
        convert: Callable[[Depths, BitMatrix], T],
    ) -> None:
        self._source = source
        self._convert = convert
        self._capacity = capacity
        room = max(capacity, min(4096, 1 + (1 << 23) // (n_columns + 1)))
        self._depths = np.empty(room, np.intc)
        self._sets = bits.zeros(room, n_columns)
        # The tasks as a linked list, and the rows that are written but not yet yielded.
        self._state: tuple[Any, int, int] = _linked(tasks, None), 0, 0

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> T:
        tasks, start, stop = self._state
        if start == stop:
            start = stop = 0
        deadline = time.monotonic() + 10 * _SLICE
        while tasks and not start and stop < self._capacity and not (stop and time.monotonic() > deadline):
            n, rest = self._source(tasks[0], self._depths[stop:], self._sets[stop:], _SLICE)
            tasks, stop = _linked(rest, tasks[1]), stop + n
            self._state = tasks, start, stop
        if start == stop:
            raise StopIteration
        end = min(stop, start + self._capacity)
        batch = self._convert(self._depths[start:end], self._sets[start:end])
        self._state = tasks, end, stop
        return batch


def _linked(tasks: Iterable[Task], rest: Any) -> Any:
    for task in tasks:
        rest = task, rest
    return rest


def face_stream(
    problem: Subproblem,
    columns: BitMatrix | None,
    depths: range,
    capacity: int,
    convert: Callable[[Depths, BitMatrix], T],
) -> Iterator[T]:
    """Stream the faces of the given depths: as coatoms if ``columns`` is given, else as atoms."""
    walker = problem.walker()

    def source(task: Task, out: Depths, sets: BitMatrix, seconds: float) -> tuple[int, list[Task]]:
        return walker.collect(task, out, sets, columns, depths.start, depths.stop - 1, seconds)

    words = (problem.coatoms if columns is None else columns).shape[1]
    return Stream(source, problem.tasks() if depths else [], 64 * words, capacity, convert)
