"""Kernels that are written on lanes, against numpy."""

import llvmlite.binding as llvm
import numpy as np
import pytest
from numpy.testing import assert_allclose

from gapcore.statespace import _filter_kernel
from gapcore.statespace._structure import structure_of
from gapcore.statespace.buffers import Buffer, constant, for_members
from gapcore.statespace.lanes import Index, loop, symmetric, where
from gapcore.statespace.machine_code import object_code, program_text, specialised, width

RNG = np.random.default_rng(0)
LENGTHS = [1, width() - 1, width(), 2 * width() + 3]


def arithmetic(_, a: Buffer, b: Buffer, out: Buffer):
    def run(members):
        x, y = a.read(members), b.read(members)
        rows = [x + y, x - y, x * y, x / y, 2 - x, 4.0 / x, 0 * x + 3, 1 * x]
        rows += [*(x * x).split_exponent(), where((x > y) & (x < 1), x, -1.0)]
        out.write(members, np.array(rows))

    for_members(a.size(0), run)


@pytest.mark.parametrize("length", LENGTHS)
def test_arithmetic_is_that_of_numpy_and_stays_inside_the_array(length):
    x, y = RNG.normal(size=(2, length)) * 10.0 ** RNG.integers(-70, 70, (2, length))
    half, power = np.frexp(x * x)
    expected = [x + y, x - y, x * y, x / y, 2 - x, 4 / x, np.full(length, 3), x]
    expected += [2 * half, power - 1, np.where((x > y) & (x < 1), x, -1)]
    memory = np.full(len(expected) * length + width(), 7.0)
    out = memory[: -width()].reshape(-1, length)
    specialised(arithmetic, None)(x, y, out)
    assert_allclose(out, expected, rtol=1e-15)
    assert (memory[-width() :] == 7).all()


def powers(m, matrices: Buffer, times: Index, out: Buffer):
    def run(members):
        A = matrices.read(members, m, m)
        step = lambda _, P: (A @ symmetric(P) @ A.T,)  # noqa: E731
        _, (P,) = loop(constant(out.program, 0), 1, lambda i, _: i < times, step, (np.eye(m),))
        out.write(members, symmetric(P))

    for_members(matrices.size(2), run)


@pytest.mark.parametrize("times", [0, 3])
def test_matrices_in_a_loop(times):
    matrices, out = RNG.normal(size=(3, 3, 20)), np.empty((3, 3, 20))
    specialised(powers, 3)(matrices, times, out)
    power = np.linalg.matrix_power(matrices.transpose(2, 0, 1), times)
    assert_allclose(out.transpose(2, 0, 1), power @ power.transpose(0, 2, 1), atol=1e-10)


def test_a_kernel_cannot_branch_on_its_data():
    def branching(_, a: Buffer):
        for_members(a.size(0), lambda members: 1 if a.read(members) > 0 else 2)

    with pytest.raises(TypeError, match="where"):
        specialised(branching, None)


@pytest.mark.parametrize("length", LENGTHS)
def test_one_model_anywhere_in_the_batch_changes_the_structure(length):
    for member, value in [(0, 0.5), (length - 1, np.nan)]:
        design, transition = np.ones((1, 2, length)), np.zeros((2, 2, length))
        design[0, 1, member] = transition[1, 0, member] = value
        found = structure_of(design, transition, np.array([True, False]), False)
        assert found == (((1, None),), ((0, 0), (None, 0)), (True, False), False)


def test_zeros_and_ones_cost_nothing():
    def products(transition):
        structure = structure_of(
            np.ones((1, 4, 1)), transition[..., None], np.zeros(4, bool), False
        )
        return program_text(_filter_kernel.likelihood, structure, "kernel", 4).count("fmul")

    assert products(np.full((4, 4), 0.5)) - products(np.eye(4)) == 4**2 + 4**3 + 4 * 10


@pytest.mark.parametrize(
    ("triple", "processor", "lanes"),
    [("arm64-apple-darwin", "apple-m1", 4), ("x86_64-pc-windows-msvc", "haswell", 8)],
)
def test_the_filter_compiles_for_other_machines(triple, processor, lanes):
    """It is not run there."""
    llvm.initialize_all_targets()
    llvm.initialize_all_asmprinters()
    machine = llvm.Target.from_triple(triple).create_target_machine(processor, jit=True)
    structure = structure_of(np.ones((1, 1, 1)), np.ones((1, 1, 1)), np.ones(1, bool), True)
    text = program_text(_filter_kernel.by_period, structure, "kernel", lanes)
    assert b"kernel" in object_code(text, machine)
