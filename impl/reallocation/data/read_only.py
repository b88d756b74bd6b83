"""Objects, dicts and lists that refuse to be changed in place."""

from dataclasses import FrozenInstanceError
from typing import Any, NoReturn


class ReadOnly:
    """A base class that refuses assignment. Its subclasses fill `vars(self)` in `__init__`."""

    def __setattr__(self, name: str, value: object = None) -> None:
        raise FrozenInstanceError(f"cannot change {name!r}")

    __delattr__ = __setattr__

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(read_only(state))


def read_only(value: Any) -> Any:
    """Copy nested dicts and lists to ones that refuse changes, but compare and print as before."""
    if isinstance(value, dict):
        return _Dict({key: read_only(each) for key, each in value.items()})
    return _List(map(read_only, value)) if isinstance(value, list) else value


def _refuse(*_: object, **__: object) -> NoReturn:
    raise TypeError("this is read-only. Change a copy, such as copy.deepcopy makes")


class _Dict(dict[Any, Any]):
    __slots__ = ()
    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[object, ...]:
        return dict, (dict(self),)


class _List(list[Any]):
    __slots__ = ()
    __setitem__ = __delitem__ = __iadd__ = __imul__ = _refuse
    append = clear = extend = insert = pop = remove = reverse = sort = _refuse

    def __reduce__(self) -> tuple[object, ...]:
        return list, (list(self),)
