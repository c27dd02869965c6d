"""Symmetric positive definite band matrices, compiled for use inside other kernels.

A matrix A of order n and half-bandwidth w is a C-contiguous array `band` (n, w + 1) with
`band[i, k] = A[i, i - k]`; entries with k > i are ignored. Every routine works in place, allocates
nothing and is linear in n.

The Cholesky factor is kept as A = L D L' with a unit diagonal in L, so that no square root lies on
the path from one row to the next: column 0 holds 1 / D and the other columns hold L.
"""

import math

from gapcore.statespace.compiled import compiled
from gapcore.statespace.system import Array

_kernel = compiled(error_model="numpy")


@_kernel
def factorise(band: Array) -> bool:
    """Overwrite `band` with its factor. False if the matrix is not positive definite."""
    order, columns = band.shape
    for i in range(order):
        reach = min(i, columns - 1)
        for k in range(reach - 1, 0, -1):  # row i of L D, from the left
            entry = band[i, k]
            for j in range(k + 1, reach + 1):
                entry -= band[i, j] * band[i - k, j - k]
            band[i, k] = entry
        pivot = band[i, 0]
        for k in range(reach, 0, -1):
            entry = band[i, k] * band[i - k, 0]
            pivot -= entry * band[i, k]
            band[i, k] = entry
        if not pivot > 0:
            return False
        band[i, 0] = 1 / pivot
    return True


@_kernel
def _forward(factor: Array, x: Array) -> None:
    """x becomes L^-1 x."""
    order, columns = factor.shape
    for i in range(order):
        entry = x[i]
        for k in range(min(i, columns - 1), 0, -1):
            entry -= factor[i, k] * x[i - k]
        x[i] = entry


@_kernel
def _backward(factor: Array, x: Array) -> None:
    """x becomes L'^-1 x."""
    order, columns = factor.shape
    for i in range(order - 1, -1, -1):
        entry = x[i]
        for k in range(min(order - 1 - i, columns - 1), 0, -1):
            entry -= factor[i + k, k] * x[i + k]
        x[i] = entry


@_kernel
def solve(factor: Array, x: Array) -> None:
    """x becomes A^-1 x."""
    _forward(factor, x)
    for i in range(len(x)):
        x[i] *= factor[i, 0]
    _backward(factor, x)


@_kernel
def sample(factor: Array, x: Array, normals: Array) -> None:
    """x becomes a draw from N(A^-1 x, A^-1), given standard `normals` (Chan and Jeliazkov 2009)."""
    _forward(factor, x)
    for i in range(len(x)):
        x[i] = x[i] * factor[i, 0] + normals[i] * math.sqrt(factor[i, 0])
    _backward(factor, x)


@_kernel
def log_determinant(factor: Array) -> float:
    """log |A|."""
    total = 0.0
    for i in range(len(factor)):
        total -= math.log(factor[i, 0])
    return total
