"""A mapping that cannot be changed. Unlike `MappingProxyType`, it can be pickled and copied."""

from typing import Any, NoReturn, TypeVar

T = TypeVar("T")


class Frozen(dict[str, T]):
    """A dict without the methods that change one."""

    def _refuse(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("this mapping cannot be changed: dict(mapping) gives a copy that can")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (dict(self),)
