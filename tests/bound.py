"""Prints the 1-norm of Theorem 2's matrix, by dense algebra, from two assembled frames on standard input:
Picard's and Newton's. Each node must be free in all directions or in none."""

import sys

import numpy as np
from flo import Frame, read
from numpy.typing import NDArray


def dense(frame: Frame, blocks: NDArray[np.float64]) -> NDArray[np.float64]:
    nodes, dim = frame["velocity"].shape
    matrix = np.zeros((nodes * dim, nodes * dim))
    for cell, block in zip(frame["mesh.cells"], blocks):
        rows = np.concatenate([cell * dim + i for i in range(dim)])
        matrix[np.ix_(rows, rows)] += block
    return matrix


picard, newton = read(sys.stdin.buffer)
divergence = picard["system.divergence"]
penalty = divergence.transpose(0, 2, 1) @ np.linalg.solve(picard["system.mass"], divergence) / 1e-6
free = np.einsum("nii->ni", picard["system.free"]).ravel() > 0.5
left = dense(picard, picard["system.momentum"] + penalty)[np.ix_(free, free)]
right = dense(picard, newton["system.momentum"] - picard["system.momentum"])[free]
print(np.linalg.norm(np.linalg.solve(left, right), 1))
