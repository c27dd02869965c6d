"""Each operation on lanes against numpy."""

import numpy as np
import pytest
from numba import njit
from numba.core.errors import TypingError

from gapcore.statespace import lanes
from gapcore.statespace.lanes import WIDTH, read, write

RNG = np.random.default_rng(0)
A, B = RNG.normal(size=(2, WIDTH)) * 10.0 ** RNG.integers(-100, 100, (2, WIDTH))


@njit
def everything(a, b, out):
    x, y = read(a, (0,)), read(b, (0,))
    total = x
    total += y
    fraction, exponent = lanes.split_exponent(lanes.absolute(x))
    results = (
        *(x + y, x - y, x * y, x / y, 2 - x, x / 4.0, total, lanes.splat(3)),
        *(lanes.absolute(x), lanes.log(lanes.absolute(x)), fraction, exponent),
        lanes.if_greater(x, y, x, -1),
    )
    for row in range(len(results)):
        write(out, (row, 0), results[row])


def test_arithmetic_is_that_of_numpy_lane_by_lane():
    half, power = np.frexp(np.abs(A))
    expected = [A + B, A - B, A * B, A / B, 2 - A, A / 4, A + B, np.full(WIDTH, 3)]
    expected += [np.abs(A), np.log(np.abs(A)), 2 * half, power - 1, np.where(A > B, A, -1)]
    out = np.empty((len(expected), WIDTH))
    everything(A, B, out)
    np.testing.assert_allclose(out, expected, rtol=1e-15)


@njit
def exceeds(values, limit):
    return lanes.any_greater(read(values, (0,)), limit)


@pytest.mark.parametrize("lane", range(WIDTH))
def test_any_greater_sees_every_lane_and_no_nan(lane):
    values = np.zeros(WIDTH)
    assert not exceeds(values, 0)
    values[lane] = 1
    assert exceeds(values, 0)
    values[lane] = np.nan
    assert not exceeds(values, 0)


@njit
def copy(source, start, target, at):
    write(target, (0, at), read(source, (0, start)))


@pytest.mark.parametrize("length", [1, WIDTH - 1, WIDTH, WIDTH + 3])
def test_a_window_never_reaches_past_the_end_of_its_row(length):
    source = np.arange(1.0, 2 * length + 1).reshape(2, length)
    for start in {0, length - 1}:
        inside = source[0, start : start + WIDTH]
        window = np.zeros((1, WIDTH))
        copy(source, start, window, 0)
        assert window[0].tolist() == [*inside, *[inside[0]] * (WIDTH - len(inside))]
        target = np.zeros((2, length))
        copy(window, 0, target, start)
        assert target[target != 0].tolist() == inside.tolist() and not target[1].any()


def test_a_window_needs_contiguous_floats():
    for array in (np.zeros((2, 40))[:, ::2], np.zeros((2, 20), np.float32)):
        with pytest.raises(TypingError):
            copy(array, 0, np.zeros((1, WIDTH)), 0)


@njit
def transposed(source, out):
    rows, columns = source.shape[:2]
    matrix, vector = lanes.scratch(rows, columns), lanes.scratch(rows, 1)
    for i in range(rows):
        vector[i] = 100 * i
        for j in range(columns):
            matrix[i, j] = read(source, (i, j, 0))
    for i in range(rows):
        for j in range(columns):
            write(out, (j, i, 0), matrix[i, j] + vector[i])


def test_scratch_matrices_keep_their_entries_apart():
    source, out = RNG.normal(size=(3, 5, WIDTH)), np.empty((5, 3, WIDTH))
    transposed(source, out)
    np.testing.assert_array_equal(out, source.transpose(1, 0, 2) + 100 * np.arange(3)[:, None])
