"""Tables of a result that are costly and seldom read, and so are made when first asked for."""

from collections.abc import ItemsView, Iterator, Mapping, MutableMapping, ValuesView
from typing import Any


class Tables(dict[str, Any]):
    """A dictionary of tables, of which some are given as functions that make them.

    Every way of reading it goes through `__getitem__`. `dict(tables)` and `**tables` do so because
    the class has an `__iter__` of its own.
    """

    get, setdefault = MutableMapping.get, MutableMapping.setdefault  # type: ignore[assignment]

    def items(self) -> Any:
        return ItemsView(self)

    def values(self) -> Any:
        return ValuesView(self)

    def pop(self, name: str, *default: Any) -> Any:
        table = super().pop(name, *default)
        return table() if callable(table) else table

    def __getitem__(self, name: str) -> Any:
        if callable(table := dict.__getitem__(self, name)):
            self[name] = table = table()
        return table

    def __iter__(self) -> Iterator[str]:
        return dict.__iter__(self)

    def __or__(self, other: Mapping[str, Any]) -> "Tables":  # type: ignore[override]
        return Tables([*dict.items(self), *other.items()])

    def copy(self) -> "Tables":
        return self | {}

    def __repr__(self) -> str:
        return repr(dict(self))

    def __reduce__(self) -> tuple[Any, ...]:
        """A deep copy, or one for another process, is a plain dictionary."""
        return dict, (dict(self),)
