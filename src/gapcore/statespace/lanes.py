"""A vector of WIDTH floats as a numba type, so that a kernel runs WIDTH models in lockstep.

The kernels' dimensions are known only at run time, and their inner loops are too short for the
compiler to vectorise. With this type a kernel reads like scalar code, yet each operation is a SIMD
instruction over the batch. LLVM splits the vector to suit the processor. Everything here can be
called from compiled code only.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

WIDTH = 16

_INDEX = ir.IntType(64)
_VECTOR = ir.VectorType(ir.DoubleType(), WIDTH)
_ALIGNMENT = ir.Constant(ir.IntType(32), 8)


class Lanes(types.Type):
    """One float per model. It takes +, -, * and /, with plain numbers too."""


class LaneMatrix(types.Type):
    """A matrix of Lanes on the stack, indexed `[i, j]`, or `[i]` if it has one column."""


_LANES, _MATRIX = Lanes("Lanes"), LaneMatrix("LaneMatrix")


@register_model(Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _VECTOR)


@register_model(LaneMatrix)
class _MatrixModel(models.StructModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        members = [("data", types.CPointer(_LANES)), ("columns", types.int64)]
        super().__init__(manager, numba_type, members)


def _repeat(builder: Any, scalar: Any) -> Any:
    empty = ir.Constant(ir.VectorType(scalar.type, WIDTH), ir.Undefined)
    first = builder.insert_element(empty, scalar, _INDEX(0))
    zeros = ir.Constant(ir.VectorType(ir.IntType(32), WIDTH), None)
    return builder.shuffle_vector(first, empty, zeros)


def _vectors(context: Any, builder: Any, kinds: Any, values: Any) -> list[Any]:
    """The arguments as vectors, a number being repeated in every lane."""
    return [
        value
        if kind == _LANES
        else _repeat(builder, context.cast(builder, value, kind, types.float64))
        for kind, value in zip(kinds, values, strict=True)
    ]


def _call(builder: Any, name: str, returns: Any, arguments: list[Any]) -> Any:
    signature = ir.FunctionType(returns, [argument.type for argument in arguments])
    return builder.call(cgutils.get_or_insert_function(builder.module, signature, name), arguments)


def _define_arithmetic(instruction: str, *operators: Callable[..., Any]) -> None:
    @intrinsic
    def apply(_: Any, left: Any, right: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            operands = _vectors(context, builder, signature.args, args)
            return getattr(builder, instruction)(*operands, flags=("contract",))

        return _LANES(left, right), emit

    def choose(left, right):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN202
        # numba wants this signature and the lambda's to be identical.
        return (lambda left, right: apply(left, right)) if _LANES in (left, right) else None

    for function in operators:
        overload(function)(choose)


_define_arithmetic("fadd", operator.add, operator.iadd)
_define_arithmetic("fsub", operator.sub, operator.isub)
_define_arithmetic("fmul", operator.mul, operator.imul)
_define_arithmetic("fdiv", operator.truediv, operator.itruediv)


@intrinsic
def splat(_: Any, number: Any) -> Any:
    """The number in every lane."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return _vectors(context, builder, signature.args, args)[0]

    return _LANES(number), emit


def _elementwise(name: str) -> Any:
    @intrinsic
    def apply(_: Any, value: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            return _call(builder, f"llvm.{name}.v{WIDTH}f64", _VECTOR, list(args))

        return _LANES(_LANES), emit

    return apply


log, absolute = _elementwise("log"), _elementwise("fabs")


@intrinsic
def split_exponent(_: Any, value: Any) -> Any:
    """(f, e) with value = f 2^e and f from 1 to 2, for a positive, finite and normal value."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        integers = ir.VectorType(_INDEX, WIDTH)
        bits = builder.bitcast(args[0], integers)
        biased = builder.trunc(
            builder.lshr(bits, integers(52)), ir.VectorType(ir.IntType(32), WIDTH)
        )
        exponent = builder.fsub(builder.sitofp(biased, _VECTOR), _VECTOR(1023.0))
        fraction = builder.or_(builder.and_(bits, integers(2**52 - 1)), integers(1023 << 52))
        parts = [builder.bitcast(fraction, _VECTOR), exponent]
        return context.make_tuple(builder, signature.return_type, parts)

    return types.UniTuple(_LANES, 2)(_LANES), emit


@intrinsic
def if_greater(_: Any, left: Any, right: Any, then: Any, otherwise: Any) -> Any:
    """Lane by lane, `then if left > right else otherwise`."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        a, b, yes, no = _vectors(context, builder, signature.args, args)
        return builder.select(builder.fcmp_ordered(">", a, b), yes, no)

    return _LANES(left, right, then, otherwise), emit


@intrinsic
def any_greater(_: Any, left: Any, right: Any) -> Any:
    """Whether `left > right` in any lane."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        greater = builder.fcmp_ordered(">", *_vectors(context, builder, signature.args, args))
        bits = builder.bitcast(greater, ir.IntType(WIDTH))
        return builder.icmp_unsigned("!=", bits, bits.type(0))

    return types.boolean(left, right), emit


@intrinsic
def scratch(_: Any, rows: Any, columns: Any) -> Any:
    """An unfilled LaneMatrix. It lasts until the calling function returns: never call in a loop."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        matrix = cgutils.create_struct_proxy(_MATRIX)(context, builder)
        matrix.data = builder.alloca(_VECTOR, builder.mul(*args))
        matrix.columns = args[1]
        return matrix._getvalue()

    return _MATRIX(types.int64, types.int64), emit


def _entry(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    matrix = cgutils.create_struct_proxy(_MATRIX)(context, builder, value=args[0])
    offset = args[1]
    if isinstance(signature.args[1], types.BaseTuple):
        row, column = cgutils.unpack_tuple(builder, offset)
        offset = builder.add(builder.mul(row, matrix.columns), column)
    return builder.gep(matrix.data, [offset])


@intrinsic
def _get(_: Any, matrix: Any, index: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(_entry(context, builder, signature, args))

    return _LANES(matrix, index), emit


@intrinsic
def _set(_: Any, matrix: Any, index: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        (vector,) = _vectors(context, builder, signature.args[2:], args[2:])
        builder.store(vector, _entry(context, builder, signature, args))

    return types.void(matrix, index, value), emit


@overload(operator.getitem)
def _getitem(matrix, index):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN202
    return (lambda matrix, index: _get(matrix, index)) if matrix == _MATRIX else None


@overload(operator.setitem)
def _setitem(matrix, index, value):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN202
    return (lambda matrix, index, value: _set(matrix, index, value)) if matrix == _MATRIX else None


def _window(context: Any, builder: Any, signature: Any, args: Any) -> tuple[Any, Any]:
    """The address of `array[index]`, and which lanes from there lie inside the last axis."""
    kind = signature.args[0]
    array = context.make_array(kind)(context, builder, args[0])
    index = cgutils.unpack_tuple(builder, args[1])
    address = cgutils.get_item_pointer(context, builder, kind, array, index)
    left = builder.sub(cgutils.unpack_tuple(builder, array.shape)[-1], index[-1])
    lanes = ir.Constant(ir.VectorType(_INDEX, WIDTH), list(range(WIDTH)))
    return address, builder.icmp_signed("<", lanes, _repeat(builder, left))


def _is_window(array: Any, index: Any) -> bool:
    return bool(array.layout == "C" and array.dtype == types.float64 and len(index) == array.ndim)


@intrinsic
def read(_: Any, array: Any, index: Any) -> Any:
    """WIDTH values along the last axis from `array[index]`; lanes past its end repeat the first."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        address, inside = _window(context, builder, signature, args)
        padding = _repeat(builder, builder.load(address))
        pointer = builder.bitcast(address, _VECTOR.as_pointer())
        name = f"llvm.masked.load.v{WIDTH}f64.p0"
        return _call(builder, name, _VECTOR, [pointer, _ALIGNMENT, inside, padding])

    return (_LANES(array, index), emit) if _is_window(array, index) else None


@intrinsic
def write(_: Any, array: Any, index: Any, value: Any) -> Any:
    """Store the lanes along the last axis from `array[index]`, as far as that axis goes."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        address, inside = _window(context, builder, signature, args)
        pointer = builder.bitcast(address, _VECTOR.as_pointer())
        name = f"llvm.masked.store.v{WIDTH}f64.p0"
        _call(builder, name, ir.VoidType(), [args[2], pointer, _ALIGNMENT, inside])

    return (types.void(array, index, _LANES), emit) if _is_window(array, index) else None
