"""Symmetric matrices on lanes, kept as their lower triangles, row after row.

The filter is limited by loads and stores. Packing halves them, and so does writing T P T' as one
sparse linear map of the triangle, whose weights are the same in every period.
"""

import numpy as np
from numpy.typing import NDArray

from gapcore.statespace._matrices import Pattern
from gapcore.statespace.compiled import compiled
from gapcore.statespace.lanes import LaneMatrix, read, write
from gapcore.statespace.system import Array

Indices = NDArray[np.uint32]


@compiled(forceinline=True)
def at(i: int, j: int) -> int:
    """Where entry (i, j) is kept."""
    return (i * (i + 1) >> 1) + j if i >= j else (j * (j + 1) >> 1) + i


@compiled()
def read_packed(source: Array, first: int, target: LaneMatrix) -> None:
    for i in range(source.shape[0]):
        for j in range(i + 1):
            target[at(i, j)] = read(source, (i, j, first))


@compiled()
def write_packed(source: LaneMatrix, first: int, target: Array) -> None:
    for i in range(target.shape[0]):
        for j in range(target.shape[1]):
            write(target, (i, j, first), source[at(i, j)])


@compiled()
def sandwich_terms(pattern: Pattern) -> tuple[Indices, Indices, Indices]:
    """(T P T')[i, j] as a sum of terms T[i, k] T[j, l] P[k, l] over the nonzeros of T.

    Returns where each entry's terms end, each term's place in P, and for each product of two
    entries of T their places and the term that it adds to.
    """
    m = pattern.shape[0]
    most = pattern[:, 0].sum() ** 2
    ends, sources = np.empty(at(m, 0), np.uint32), np.empty(most, np.uint32)
    products = np.empty((most, 3), np.uint32)
    terms = count = 0
    for i in range(m):
        for j in range(i + 1):
            start = terms
            for k in pattern[i, 1 : pattern[i, 0] + 1]:
                for l in pattern[j, 1 : pattern[j, 0] + 1]:  # noqa: E741
                    term = start
                    while term < terms and sources[term] != at(k, l):
                        term += 1
                    sources[term] = at(k, l)
                    terms = max(terms, term + 1)
                    products[count, 0], products[count, 1] = i * m + k, j * m + l
                    products[count, 2] = term
                    count += 1
            ends[at(i, j)] = terms
    return ends, sources[:terms], products[:count]


@compiled()
def sandwich_weights(T: LaneMatrix, products: Indices, terms: int, weights: LaneMatrix) -> None:
    for term in range(terms):
        weights[term] = 0.0
    for row in range(len(products)):
        weights[np.int64(products[row, 2])] += (
            T[np.int64(products[row, 0])] * T[np.int64(products[row, 1])]
        )


@compiled(forceinline=True)
def sandwich(
    P: LaneMatrix,
    ends: Indices,
    sources: Indices,
    weights: LaneMatrix,
    added: LaneMatrix,
    target: LaneMatrix,
) -> None:
    """target <- T P T' + added."""
    term = np.uint64(0)
    for entry in range(len(ends)):
        total = added[entry]
        while term < ends[entry]:
            total += weights[np.int64(term)] * P[np.int64(sources[term])]
            term += np.uint64(1)
        target[entry] = total
