"""Small-matrix steps on lanes that the kernels share."""

import numpy as np
from numpy.typing import NDArray

from gapcore.statespace.compiled import compiled
from gapcore.statespace.lanes import LaneMatrix, Lanes, read, splat, write
from gapcore.statespace.system import Array

Pattern = NDArray[np.int64]


@compiled()
def nonzero_pattern(matrices: Array) -> Pattern:
    """For each row, how many entries are nonzero anywhere in the batch, then their columns."""
    rows, columns, batch = matrices.shape
    pattern = np.zeros((rows, columns + 1), np.int64)
    for i in range(rows):
        for j in range(columns):
            for b in range(batch):
                if matrices[i, j, b] != 0.0:
                    pattern[i, 0] += 1
                    pattern[i, pattern[i, 0]] = j
                    break
    return pattern


@compiled()
def read_matrix(source: Array, first: int, target: LaneMatrix) -> None:
    for i in range(source.shape[0]):
        for j in range(source.shape[1]):
            target[i, j] = read(source, (i, j, first))


@compiled()
def write_matrix(source: LaneMatrix, first: int, target: Array) -> None:
    for i in range(target.shape[0]):
        for j in range(target.shape[1]):
            write(target, (i, j, first), source[i, j])


@compiled()
def fill(target: LaneMatrix, size: int, value: float) -> None:
    for i in range(size):
        target[i] = value


@compiled(forceinline=True)
def row_times(
    matrix: LaneMatrix, pattern: Pattern, row: int, vector: LaneMatrix, offset: int
) -> Lanes:
    """One row of a sparse matrix times the entries of `vector` from `offset` on."""
    total = splat(0.0)
    for k in range(1, pattern[row, 0] + 1):
        column = pattern[row, k]
        total += matrix[row, column] * vector[offset + column]
    return total


@compiled(forceinline=True)
def propagate(
    cov: LaneMatrix, matrix: LaneMatrix, pattern: Pattern, added: LaneMatrix, work: LaneMatrix
) -> None:
    """cov <- matrix cov matrix' + added, for a symmetric `cov` and a sparse `matrix`."""
    m = pattern.shape[0]
    for i in range(m):
        for j in range(m):
            work[i, j] = row_times(matrix, pattern, i, cov, j * m)
    for i in range(m):
        for j in range(i + 1):
            entry = added[i, j] + row_times(matrix, pattern, j, work, i * m)
            cov[i, j] = entry
            cov[j, i] = entry
