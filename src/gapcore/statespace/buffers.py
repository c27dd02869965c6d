"""How a kernel reads and writes numpy arrays of floats. Nothing here checks a bound."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from gapcore.statespace.lanes import Condition, Index, Lanes, Matrix, Program, loop

# After Python's header, an array holds these four fields of eight bytes (numpy's PyArrayObject).
_DATA, _DIMENSIONS, _SHAPE, _STRIDES = (object.__basicsize__ + 8 * field for field in range(4))

Place = Index | int


@dataclass(frozen=True)
class Members:
    """The models that run in lockstep: those from `first` on, as far as the batch has any."""

    first: Index
    present: Condition

    @classmethod
    def of(cls, first: Index, batch: Index) -> Members:
        program = first.program
        integers = f"<{program.width} x i64>"
        lanes = ", ".join(f"i64 {lane}" for lane in range(program.width))
        left = program.repeated("i64", (batch - first).name)
        present = program.compute(f"icmp slt {integers} <{lanes}>, {left}")
        return cls(first, Condition(program, present, program.flags))

    @classmethod
    def all_lanes(cls, program: Program) -> Members:
        """For an array whose last axis has one place for each lane."""
        return cls(constant(program, 0), Condition(program, "splat (i1 true)", program.flags))


def constant(program: Program, number: int) -> Index:
    """A plain integer as an index."""
    return Index(program, str(number))


def for_members(batch: Index, body: Callable[[Members], None]) -> None:
    """Go through a batch, as many models at a time as there are lanes."""

    def step(first: Index) -> tuple[()]:
        body(Members.of(first, batch))
        return ()

    loop(constant(batch.program, 0), batch.program.width, lambda at: at < batch, step, ())


@dataclass(frozen=True)
class Buffer:
    """A contiguous array that the kernel is given, or a part of it.

    Indexing fixes the leading axes, as in numpy. The last axis of all is usually the batch.
    """

    program: Program
    array: str
    leading: tuple[Place, ...] = ()

    def __getitem__(self, index: Place | tuple[Place, ...]) -> Buffer:
        more = index if isinstance(index, tuple) else (index,)
        return Buffer(self.program, self.array, (*self.leading, *more))

    def size(self, axis: int) -> Index:
        """The length of an axis of the whole array."""
        return Index(
            self.program, self._load("i64", self._load("ptr", self.array, _SHAPE), 8 * axis)
        )

    def row(self, t: Index) -> Buffer:
        """Row t, or the last row if there are fewer."""
        return self[t.at_most(self.size(0) - 1)]

    def number(self) -> Lanes:
        """A single entry, in every lane."""
        value = self.program.compute(f"load double, ptr {self._address(0)}")
        return Lanes(self.program, self.program.repeated("double", value))

    def read(self, members: Members, *shape: int, fill: float = 0.0) -> Any:
        """Lanes, or a matrix of them of this shape. Lanes beyond the batch hold `fill`."""
        program, floats = self.program, self.program.floats
        load = f"call {floats} @llvm.masked.load.v{program.width}f64.p0"
        entries = [
            Lanes(program, program.compute(f"{load}({place}, {floats} {program.operand(fill)})"))
            for place in self._places(members, shape)
        ]
        return np.array(entries, object).reshape(shape)[()]

    def write(self, members: Members, values: Lanes | float | Matrix) -> None:
        """The reverse of `read`."""
        program, entries = self.program, np.array(values, object)
        store = f"call void @llvm.masked.store.v{program.width}f64.p0"
        for place, entry in zip(self._places(members, entries.shape), entries.flat, strict=True):
            program.do(f"{store}({program.floats} {program.operand(entry)}, {place})")

    def _places(self, members: Members, shape: tuple[int, ...]) -> Iterator[str]:
        """For each entry of a matrix, its address and the lanes that lie inside the array."""
        address = self._address(members.first * 8)
        for number in range(math.prod(shape)):
            if number:
                step = self._stride(len(self.leading) + len(shape) - 1)
                address = self.program.compute(f"getelementptr i8, ptr {address}, i64 {step}")
            yield f"ptr {address}, i32 8, {self.program.flags} {members.present.name}"

    def _address(self, offset: Place) -> str:
        address = self._load("ptr", self.array, _DATA)
        for step in (offset, *(self._stride(axis) * at for axis, at in enumerate(self.leading))):
            address = self.program.compute(f"getelementptr i8, ptr {address}, i64 {step}")
        return address

    def _stride(self, axis: int) -> Index:
        strides = self._load("ptr", self.array, _STRIDES)
        return Index(self.program, self._load("i64", strides, 8 * axis))

    def _load(self, kind: str, base: str, offset: int) -> str:
        """A field that never changes, read once at the kernel's start."""
        address = self.program.at_start(f"getelementptr i8, ptr {base}, i64 {offset}")
        return self.program.at_start(f"load {kind}, ptr {address}")


def declarations(program: Program) -> str:
    """The routines of LLVM's own that buffers and lanes call."""
    floats, flags, suffix = program.floats, program.flags, f"v{program.width}f64.p0"
    return (
        f"declare {floats} @llvm.masked.load.{suffix}(ptr, i32, {flags}, {floats})\n"
        f"declare void @llvm.masked.store.{suffix}({floats}, ptr, i32, {flags})\n"
        f"declare {floats} @llvm.sqrt.v{program.width}f64({floats})\n"
    )
