"""Makes the extension module's documents, which are those of `rootbox --json`, into objects."""

from __future__ import annotations

import keyword
import reprlib
import types
import typing
from collections.abc import Callable, Hashable, Mapping
from functools import cache
from typing import Annotated, Any, TypeVar, Union, cast

from ._geometry import Geometry

# The caller's own vertex, edge, face or solid; ("face", 12) for a file; None for bare geometry.
Support = Annotated[Any, "support"]
# The operand to which the supports below a key belong. The key "" is for all others.
Owners = Mapping[str, Geometry]
_Convert = Callable[[Any, Union[Geometry, None], Owners], Any]
_R = TypeVar("_R", bound="Record")

_SHOWN_ITEMS = 4  # Of a list. More would hide the fields after it.


class Record:
    """A result, or a part of one. Its attributes are the keys of the command line's JSON."""

    def __init__(self, **fields: Any) -> None:
        self.__dict__.update(fields)

    def __repr__(self) -> str:
        fields = (f"{k}={_shown(v)}" for k, v in vars(self).items() if not k.startswith("_"))
        return f"{type(self).__name__}({', '.join(fields)})"


def _shown(value: Any) -> str:
    if isinstance(value, list):
        more = [f"... {len(value) - _SHOWN_ITEMS} more"] if len(value) > _SHOWN_ITEMS else []
        return f"[{', '.join([*map(_shown, value[:_SHOWN_ITEMS]), *more])}]"
    if isinstance(value, dict):
        return reprlib.repr(value) if len(value) > _SHOWN_ITEMS else repr(value)
    return repr(value)


def record(kind: type[_R], document: Mapping[str, Any], owners: Owners | None = None) -> _R:
    """Return the document as an object of this class, whose annotations tell each key's type."""
    owners = owners or {}
    convert = _converter(cast(Hashable, kind))
    return cast(_R, convert(document, owners.get(""), owners))


def _unchanged(value: Any, _owner: Geometry | None, _owners: Owners) -> Any:
    return value


def _support(value: Any, owner: Geometry | None, _owners: Owners) -> Any:
    return owner._support(*value) if owner and value else None


def _record_converter(kind: type[Record]) -> _Convert:
    hints = typing.get_type_hints(kind, include_extras=True)
    converters = {name.removesuffix("_"): _converter(hint) for name, hint in hints.items()}

    def convert(document: Any, owner: Geometry | None, owners: Owners) -> Any:
        if isinstance(document, Record):
            return document
        result = kind()
        for key, value in document.items():
            if value is not None:
                value = converters.get(key, _unchanged)(value, owners.get(key, owner), owners)
            setattr(result, f"{key}_" if keyword.iskeyword(key) else key, value)
        return result

    return convert


@cache
def _converter(hint: Any) -> _Convert:
    origin, arguments = typing.get_origin(hint), typing.get_args(hint)
    if hint == Support:
        return _support
    if origin in (Union, types.UnionType):  # Always with None, which is never converted.
        return _converter(arguments[0])
    if origin is tuple:
        return lambda value, *_: tuple(value)
    if origin is list:
        item = _converter(arguments[0])
        return lambda value, *context: [item(x, *context) for x in value]
    if origin is dict:
        item = _converter(arguments[1])
        return lambda value, *context: {key: item(x, *context) for key, x in value.items()}
    if isinstance(hint, type) and issubclass(hint, Record):
        return _record_converter(hint)
    return _unchanged
