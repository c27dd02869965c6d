"""What a kernel is compiled for: a system's sizes, and where its matrices hold only 0 or only 1."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from gapcore.statespace.buffers import Buffer, Members, constant
from gapcore.statespace.lanes import Index, Lanes, Matrix, loop, where
from gapcore.statespace.machine_code import specialised
from gapcore.statespace.system import Array

Pattern = tuple[tuple[float | None, ...], ...]
"""For each entry of a matrix, 0.0 or 1.0 if all models have that value there, and else None."""


class Structure(NamedTuple):
    """The part of a `System` that is the same for all values of its parameters."""

    design: Pattern
    transition: Pattern
    diffuse: tuple[bool, ...]
    scaled: bool


def structure_of(design: Array, transition: Array, diffuse: np.ndarray, scaled: bool) -> Structure:
    """`design` and `transition` must be contiguous floats of matching shapes."""
    p, m, _ = design.shape
    found = np.empty((p + m, m, 2, 1))
    specialised(_find_patterns, None)(design, transition, found)
    return _structure(found.tobytes(), m, diffuse.tobytes(), scaled)


@lru_cache(maxsize=1024)
def _structure(found: bytes, m: int, diffuse: bytes, scaled: bool) -> Structure:
    rows = [
        tuple(None if not_zero and not_one else float(not_zero) for not_zero, not_one in row)
        for row in np.frombuffer(found).reshape(-1, m, 2)
    ]
    return Structure(tuple(rows[:-m]), tuple(rows[-m:]), tuple(map(bool, diffuse)), scaled)


def read_sparse(source: Buffer, members: Members, pattern: Pattern) -> Matrix:
    """A matrix with plain floats where the pattern has them."""
    known = np.array(pattern, object)
    return np.where(known == None, source.read(members, *known.shape), known)  # noqa: E711


def _find_patterns(_: None, design: Buffer, transition: Buffer, found: Buffer) -> None:
    """found[row, column] says whether some model's entry is not 0, and whether some is not 1."""
    zero, batch = constant(found.program, 0), design.size(2)
    single = Members.of(zero, zero + 1)

    def look_at(entries: Buffer, target: Buffer) -> None:
        def compare(first: Index, *seen: Lanes) -> tuple[Any, ...]:
            members = Members.of(first, batch)
            return tuple(
                where(entries.read(members, fill=value).differs_from(value).any(), 1.0, before)
                for value, before in zip((0.0, 1.0), seen, strict=True)
            )

        def undecided(first: Index, not_zero: Lanes, not_one: Lanes) -> Any:
            return (first < batch) & (not_zero * not_one < 1).any()

        _, seen = loop(zero, found.program.width, undecided, compare, (0.0, 0.0))
        target.write(single, np.array(seen))

    for matrix, offset in ((design, zero), (transition, design.size(0))):
        _each_entry(matrix, found, offset, look_at)


def _each_entry(matrix: Buffer, found: Buffer, offset: Index, action: Any) -> None:
    zero = constant(matrix.program, 0)

    def in_row(i: Index) -> tuple[()]:
        def in_column(j: Index) -> tuple[()]:
            action(matrix[i, j], found[offset + i, j])
            return ()

        return loop(zero, 1, lambda j: j < matrix.size(1), in_column, ())[1]

    loop(zero, 1, lambda i: i < matrix.size(0), in_row, ())
