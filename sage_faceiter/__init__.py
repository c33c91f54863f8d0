"""Fast, exact face iteration and f-vectors for SageMath.

The public interface is what ``__all__`` names here and in ``sage_faceiter.wilf``.
"""

from .jobs.batches import FaceBatch
from .jobs.checkpoint import CheckpointError
from .plugin import (
    f_vector,
    install,
    installed,
    load_ipython_extension,  # noqa: F401
    uninstall,
    unload_ipython_extension,  # noqa: F401
)
from .polyhedron.combinatorial_polyhedron import CombinatorialPolyhedron
from .polyhedron.face import CombinatorialFace
from .polyhedron.face_iterator import FaceIterator

__all__ = [
    "CheckpointError",
    "CombinatorialFace",
    "CombinatorialPolyhedron",
    "FaceBatch",
    "FaceIterator",
    "f_vector",
    "install",
    "installed",
    "uninstall",
]
