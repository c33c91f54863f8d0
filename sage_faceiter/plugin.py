"""Putting the kernel behind the methods of Sage's ``Polyhedron``, and taking it out again."""

import inspect
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from importlib import import_module
from types import MethodType
from typing import Any

from sage.structure.sage_object import SageObject

from .polyhedron.base import is_dual
from .polyhedron.combinatorial_polyhedron import CombinatorialPolyhedron
from .polyhedron.face_iterator import GeometricCore

_SLOT = "_sage_faceiter_cache"
_ABSENT = object()
#: The patches in place, as (owner, name, what was there before).
_undo: list[tuple[Any, str, Any]] = []


class _Kept:
    """Our class in a polyhedron's dictionary. It pickles as (), so pickles never need this package."""

    def __init__(self, value: CombinatorialPolyhedron) -> None:
        self.value = value

    def __reduce__(self) -> tuple[Any, ...]:
        return tuple, ()


def _combinatorial_polyhedron(self: Any) -> CombinatorialPolyhedron:
    kept = self.__dict__.get(_SLOT)
    if not kept:
        kept = self.__dict__[_SLOT] = _Kept(CombinatorialPolyhedron(self))
    return kept.value


class FaceIterator_geom(GeometricCore, SageObject):
    """An iterator over all faces of a ``Polyhedron``, as Sage's faces."""

    __slots__ = ()

    def __init__(self, P: Any, dual: bool | None = None, output_dimension: int | None = None) -> None:
        GeometricCore.__init__(self, P, _combinatorial_polyhedron(P), dual, output_dimension)


def _face_generator(self: Any, face_dimension: int | None = None, algorithm: str | None = None) -> Any:
    return FaceIterator_geom(self, is_dual(algorithm), face_dimension)


def _flag_f_vector(self: Any, *args: int) -> Any:
    return _combinatorial_polyhedron(self).flag_f_vector(*args)


def _is_neighborly(self: Any, k: int | None = None) -> bool:
    return _combinatorial_polyhedron(self).is_neighborly(k)


class _Override:
    """Stands in for a cached method.

    Sage keeps such a method in the instance's dictionary, which only a data descriptor outranks.
    What it has cached there is left alone, and is back in force after ``uninstall``.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        self.function = function

    def __get__(self, instance: Any, owner: Any = None) -> Any:
        return self.function if instance is None else MethodType(self.function, instance)

    def __set__(self, instance: Any, value: Any) -> None:
        instance.__dict__[self.function.__name__] = value


_BASE3 = "sage.geometry.polyhedron.base3", "Polyhedron_base3"
_BASE4 = "sage.geometry.polyhedron.base4", "Polyhedron_base4"
_ITERATORS = "sage.geometry.polyhedron.combinatorial_polyhedron.face_iterator"
#: Each method to replace: module, class, name, and our function, whose arguments Sage's must match.
_METHODS: list[tuple[str, str, str, Callable[..., Any]]] = [
    (*_BASE3, "combinatorial_polyhedron", _combinatorial_polyhedron),
    (*_BASE3, "face_generator", _face_generator),
    (*_BASE3, "is_neighborly", _is_neighborly),
    (*_BASE4, "flag_f_vector", _flag_f_vector),
]


def _arguments(function: Callable[..., Any]) -> list[tuple[str, Any]]:
    return [(p.name, p.default) for p in inspect.signature(function).parameters.values()]


def _replacement(original: Any, function: Callable[..., Any]) -> Any:
    is_cached = type(original).__name__ == "CachedMethod"
    plain = original.__get__(None, object).f if is_cached else original
    if _arguments(plain) != _arguments(function):
        raise ValueError("it takes other arguments")

    @wraps(plain)
    def method(*args: Any, **kwargs: Any) -> Any:
        return function(*args, **kwargs)

    return _Override(method) if is_cached else method


def _plan() -> list[tuple[Any, str, Any]]:
    """Return the patches to make, or raise if this Sage is not the one they were written for."""
    patches, where = [], ""
    try:
        for module, class_name, name, function in _METHODS:
            where = f"{module}.{class_name}.{name}"
            owner = getattr(import_module(module), class_name)
            patches.append((owner, name, _replacement(inspect.getattr_static(owner, name), function)))
        for module, name in ("sage.geometry.polyhedron.face", "combinatorial_face_to_polyhedral_face"), (
            _ITERATORS,
            "FaceIterator_geom",
        ):
            where = f"{module}.{name}"
            getattr(import_module(module), name)
    except (ImportError, AttributeError, TypeError, ValueError) as error:
        raise RuntimeError(
            f"sage_faceiter cannot be installed into this Sage, where {where} differs ({error}); "
            "nothing was changed, and sage_faceiter.f_vector(P) works without installing"
        ) from None
    return [*patches, (import_module(_ITERATORS), "FaceIterator_geom", FaceIterator_geom)]


def install() -> None:
    """Run the combinatorial methods of every ``Polyhedron`` on this package, until ``uninstall``.

    Installing twice is harmless. On a Sage whose internals differ this raises a ``RuntimeError``
    and changes nothing.

    EXAMPLES::

        sage: import sage_faceiter
        sage: P = polytopes.cube()
        sage: sage_faceiter.install()
        sage: isinstance(P.combinatorial_polyhedron(), sage_faceiter.CombinatorialPolyhedron)
        True
        sage: sage_faceiter.uninstall()
    """
    if not _undo:
        for owner, name, replacement in _plan():
            _undo.append((owner, name, vars(owner).get(name, _ABSENT)))
            setattr(owner, name, replacement)


def uninstall() -> None:
    """Give Sage its own methods back. Without ``install`` this does nothing.

    EXAMPLES::

        sage: import sage_faceiter
        sage: sage_faceiter.install()
        sage: sage_faceiter.uninstall()
        sage: isinstance(polytopes.cube().combinatorial_polyhedron(), sage_faceiter.CombinatorialPolyhedron)
        False
    """
    while _undo:
        owner, name, original = _undo.pop()
        if original is _ABSENT:
            delattr(owner, name)
        else:
            setattr(owner, name, original)


@contextmanager
def installed() -> Iterator[None]:
    """Install the plugin for a ``with`` block. If it was installed before, it stays.

    EXAMPLES::

        sage: import sage_faceiter
        sage: with sage_faceiter.installed():
        ....:     polytopes.hypercube(5).flag_f_vector(0, 2, 4)
        960
    """
    was_installed = bool(_undo)
    install()
    try:
        yield
    finally:
        if not was_installed:
            uninstall()


def f_vector(P: Any, *args: Any, **options: Any) -> Any:
    """Return the f-vector of anything that ``CombinatorialPolyhedron`` takes, without installing.

    The other arguments are those of ``CombinatorialPolyhedron.f_vector``.

    EXAMPLES::

        sage: import sage_faceiter
        sage: sage_faceiter.f_vector(polytopes.cross_polytope(4), num_threads=1)
        (1, 8, 24, 32, 16, 1)
    """
    if not isinstance(P, CombinatorialPolyhedron):
        P = CombinatorialPolyhedron(P)
    return P.f_vector(*args, **options)


def load_ipython_extension(shell: Any) -> None:
    """Install the plugin, and let the name ``CombinatorialPolyhedron`` mean this package's class."""
    install()
    shell.user_ns_hidden[_SLOT] = shell.user_ns.get("CombinatorialPolyhedron", _ABSENT)
    shell.user_ns["CombinatorialPolyhedron"] = CombinatorialPolyhedron


def unload_ipython_extension(shell: Any) -> None:
    """Undo ``%load_ext sage_faceiter``."""
    uninstall()
    before = shell.user_ns_hidden.pop(_SLOT, _ABSENT)
    if shell.user_ns.get("CombinatorialPolyhedron") is CombinatorialPolyhedron:
        if before is _ABSENT:
            del shell.user_ns["CombinatorialPolyhedron"]
        else:
            shell.user_ns["CombinatorialPolyhedron"] = before
