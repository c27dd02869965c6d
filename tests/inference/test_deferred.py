import copy
import pickle

import pytest

from gapcore.inference.deferred import Tables

READERS = {
    "index": lambda tables: tables["late"],
    "get": lambda tables: tables.get("late"),
    "pop": lambda tables: tables.pop("late"),
    "items": lambda tables: dict(tables.items())["late"],
    "values": lambda tables: list(tables.values())[1],
    "dict": lambda tables: dict(tables)["late"],
    "unpacked": lambda tables: {**tables}["late"],
    "merged": lambda tables: ({} | tables)["late"],
    "copied": lambda tables: copy.deepcopy(tables.copy())["late"],
    "pickled": lambda tables: pickle.loads(pickle.dumps(tables))["late"],
}


@pytest.mark.parametrize("read", READERS.values(), ids=READERS)
def test_a_table_is_made_once_and_only_when_it_is_read(read):
    calls = []
    tables = Tables(early=1, late=lambda: calls.append(1) or 2) | {"more": 3}
    assert (list(tables), "late" in tables, tables["early"], calls) == (
        ["early", "late", "more"],
        True,
        1,
        [],
    )
    assert read(tables) == 2
    assert calls == [1]
