"""Values that record what is done to them, as a program for a batch of models in lockstep.

A kernel is an ordinary Python function. It runs once, on `Lanes` in place of numbers, and each
operation adds one vector instruction to a `Program`, which `machine_code.py` compiles. Matrices are
numpy arrays of such values and of plain floats, so a kernel can write `T @ P @ T.T + Q`. A product
with a plain 0 or 1 adds no instruction, and one whose result is never used is dropped. That is how
a kernel skips the zeros of a model, and the upper triangle of a symmetric matrix.
"""

from __future__ import annotations

import re
import struct
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np

Matrix = np.ndarray
"""Of dtype object: each entry is `Lanes` or a float."""

State = tuple[Any, ...]

LEAST_EXPONENT = -50  # of `fast_exp`; this also keeps out denormal numbers, which are slow

_NAME = re.compile(r"%v\d+")


class Program:
    """Instructions of LLVM's intermediate language, for vectors of `width` floats."""

    def __init__(self, width: int) -> None:
        self.width = width
        self.floats, self.flags = f"<{width} x double>", f"<{width} x i1>"
        self.block = "start"
        self.lines: list[tuple[str, str]] = []
        """Each with the name of its result, which is empty if it is there for its effect."""
        self._numbers, self._at_start = count(), dict[str, str]()

    def name(self) -> str:
        return f"%v{next(self._numbers)}"

    def compute(self, instruction: str) -> str:
        self.lines.append((name := self.name(), instruction))
        return name

    def at_start(self, instruction: str) -> str:
        """As `compute`, but only once and before all else."""
        if instruction not in self._at_start:
            self._at_start[instruction] = self.name()
        return self._at_start[instruction]

    def do(self, instruction: str) -> None:
        self.lines.append(("", instruction))

    def begin(self, block: str) -> None:
        self.do(f"{block}:")
        self.block = block

    def repeated(self, kind: str, scalar: str) -> str:
        """A scalar in every lane."""
        vector = f"<{self.width} x {kind}>"
        first = self.compute(f"insertelement {vector} poison, {kind} {scalar}, i32 0")
        zeros = f"<{self.width} x i32> zeroinitializer"
        return self.compute(f"shufflevector {vector} {first}, {vector} poison, {zeros}")

    def operand(self, value: Lanes | float) -> str:
        """The name of lanes, or a constant in every lane."""
        if isinstance(value, Lanes):
            return value.name
        return f"splat (double 0x{struct.pack('>d', value).hex()})"

    def text(self) -> str:
        """The instructions that have an effect, and those that they need."""
        lines = [(name, instruction) for instruction, name in self._at_start.items()] + self.lines
        made, needed = dict(lines), set[str]()
        waiting = [instruction for name, instruction in self.lines if not name]
        while waiting:
            for name in _NAME.findall(waiting.pop()):
                if name not in needed:
                    needed.add(name)
                    waiting.append(made[name])
        return "\n".join(
            f"{name} = {instruction}" if name else instruction
            for name, instruction in lines
            if not name or name in needed
        )


@dataclass(frozen=True, eq=False, slots=True)
class Condition:
    """A truth value, for each lane or for all at once."""

    program: Program
    name: str
    kind: str

    def __and__(self, other: Condition) -> Condition:
        both = self.program.compute(f"and {self.kind} {self.name}, {other.name}")
        return Condition(self.program, both, self.kind)

    def __bool__(self) -> bool:
        raise TypeError("a kernel's conditions are not known while it is written: use where()")

    def any(self) -> Condition:
        """Whether it holds in some lane."""
        bits = f"i{self.program.width}"
        packed = self.program.compute(f"bitcast {self.kind} {self.name} to {bits}")
        return Condition(self.program, self.program.compute(f"icmp ne {bits} {packed}, 0"), "i1")


@dataclass(frozen=True, eq=False, slots=True)
class Index:
    """An integer that is known only when the kernel runs, such as the period."""

    program: Program
    name: str

    def _with(self, instruction: str, other: Index | int) -> str:
        return self.program.compute(f"{instruction} i64 {self.name}, {other}")

    def __str__(self) -> str:
        return self.name

    def __add__(self, other: Index | int) -> Index:
        return Index(self.program, self._with("add", other))

    def __sub__(self, other: Index | int) -> Index:
        return Index(self.program, self._with("sub", other))

    def __mul__(self, other: Index | int) -> Index:
        return Index(self.program, self._with("mul", other))

    def __lt__(self, other: Index | int) -> Condition:
        return Condition(self.program, self._with("icmp slt", other), "i1")

    def __ge__(self, other: Index | int) -> Condition:
        return Condition(self.program, self._with("icmp sge", other), "i1")

    def at_most(self, other: Index) -> Index:
        choice = f"select i1 {(self < other).name}, i64 {self}, i64 {other}"
        return Index(self.program, self.program.compute(choice))


@dataclass(frozen=True, eq=False, slots=True)
class Lanes:
    """One float for each of the models that run in lockstep."""

    program: Program
    name: str

    def _apply(self, instruction: str, left: Any, right: Any) -> Any:
        if isinstance(left, np.ndarray) or isinstance(right, np.ndarray):
            return NotImplemented  # numpy then goes through the entries
        program = self.program
        operands = f"{program.floats} {program.operand(left)}, {program.operand(right)}"
        name = program.compute(f"{instruction} {operands}")
        if instruction.startswith("fcmp"):
            return Condition(program, name, program.flags)
        return Lanes(program, name)

    def __add__(self, other: Any) -> Any:
        return self if _is(other, 0) else self._apply("fadd contract", self, other)

    def __sub__(self, other: Any) -> Any:
        return self if _is(other, 0) else self._apply("fsub contract", self, other)

    def __rsub__(self, other: Any) -> Any:
        return self._apply("fsub contract", other, self)

    def __mul__(self, other: Any) -> Any:
        if _is(other, 0):
            return 0.0
        return self if _is(other, 1) else self._apply("fmul contract", self, other)

    def __truediv__(self, other: Any) -> Any:
        return self._apply("fdiv", self, other)

    def __rtruediv__(self, other: Any) -> Any:
        return self._apply("fdiv", other, self)

    __radd__, __rmul__ = __add__, __mul__

    def __gt__(self, other: Any) -> Any:
        return self._apply("fcmp ogt", self, other)

    def __lt__(self, other: Any) -> Any:
        return self._apply("fcmp olt", self, other)

    def differs_from(self, other: Any) -> Any:
        """As !=, so that NaN differs from everything."""
        return self._apply("fcmp une", self, other)

    def is_number(self) -> Any:
        return self._apply("fcmp ord", self, self)

    def is_finite(self) -> Any:
        return (self - self).is_number()

    def sqrt(self) -> Lanes:
        program = self.program
        call = f"call {program.floats} @llvm.sqrt.v{program.width}f64({program.floats} {self.name})"
        return Lanes(program, program.compute(call))

    def split_exponent(self) -> tuple[Lanes, Lanes]:
        """(f, e) with value = f 2^e and f from 1 to 2, for a positive, finite and normal value."""
        compute, floats = self.program.compute, self.program.floats
        integers = f"<{self.program.width} x i64>"

        def as_float(bits: str, leading_bits: int) -> Lanes:
            whole = compute(f"or {integers} {bits}, splat (i64 {leading_bits << 52})")
            return Lanes(self.program, compute(f"bitcast {integers} {whole} to {floats}"))

        bits = compute(f"bitcast {floats} {self.name} to {integers}")
        fraction = compute(f"and {integers} {bits}, splat (i64 {2**52 - 1})")
        biased = compute(f"lshr {integers} {bits}, splat (i64 52)")
        # The last bit of a float of exponent 52 is worth one, so its fraction is a whole number.
        return as_float(fraction, 1023), as_float(biased, 1023 + 52) - (2.0**52 + 1023)


def _is(value: object, number: int) -> bool:
    return isinstance(value, int | float) and value == number


def where(condition: Condition, then: Any, otherwise: Any) -> Any:
    """Lane by lane, `then if condition else otherwise`."""
    program = condition.program
    options = (f"{program.floats} {program.operand(each)}" for each in (then, otherwise))
    choice = f"select {condition.kind} {condition.name}, {', '.join(options)}"
    return Lanes(program, program.compute(choice))


def fast_exp(x: Any) -> Any:
    """exp(x) from -50 to 0, to twelve digits, in a form that takes vector instructions."""
    x, power = x * (1 / 256), 1.0
    for order in (10, 9, 8, 7, 6, 5, 4, 3, 2, 1):
        power = 1 + power * x * (1 / order)
    for _ in range(8):
        power *= power
    return power


def symmetric(matrix: Matrix) -> Matrix:
    """The lower triangle mirrored, so that the upper one is never computed."""
    return np.where(np.tri(len(matrix), dtype=bool), matrix, matrix.T)


def loop(
    start: Index,
    step: int,
    goes_on: Callable[..., Condition],
    body: Callable[..., State],
    state: State,
) -> tuple[Index, State]:
    """The final `i` and `state` of the following, in which `state` holds lanes and matrices.

    i = start
    while goes_on(i, *state):
        i, state = i + step, body(i, *state)
    """
    program, label = start.program, start.program.name()[2:]
    before = program.block
    program.do(f"br label %test{label}")
    program.begin(f"test{label}")
    at, index = len(program.lines), Index(program, program.name())
    fresh = np.frompyfunc(lambda _: Lanes(program, program.name()), 1, 1)
    carried: Any = tuple(fresh(np.array(part, object)) for part in state)
    program.do(f"br i1 {goes_on(index, *carried).name}, label %body{label}, label %end{label}")
    program.begin(f"body{label}")
    updated, following = body(index, *carried), index + step
    program.do(f"br label %test{label}")

    def merged(kind: str, first: object, later: object) -> str:
        return f"phi {kind} [{first}, %{before}], [{later}, %{program.block}]"

    triples = zip(_entries(carried), _entries(state), _entries(updated), strict=True)
    program.lines[at:at] = [(index.name, merged("i64", start, following))] + [
        (own.name, merged(program.floats, program.operand(first), program.operand(later)))
        for own, first, later in triples
    ]
    program.begin(f"end{label}")
    return index, carried


def _entries(state: tuple[Any, ...]) -> Iterator[Any]:
    for part in state:
        yield from np.array(part, object).flat
