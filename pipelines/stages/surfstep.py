#!/usr/bin/env python3
"""An example stage: surfstep in Python, by the plain Galerkin method, for a 2D free surface whose contact lines slide
on the walls. Try it with

    make run CASE=data/cases/slosh.ini SURFSTEP=pipelines/stages/surfstep.py

The kinematic condition says that no fluid crosses the surface: for each test function W, the integral of
W (velocity - mesh velocity).n is zero. Raising the surface by dh adds time.weights[0] dh to the upward mesh velocity,
so each pass solves (time.weights[0] M) dh = flux, where M is the surface's mass matrix and flux is that integral.
"""

import re
import sys

import numpy as np
from numpy.typing import NDArray

import flo

# The quadratic shape functions and their derivatives at the three Gauss points S, indexed [point, node].
S, WEIGHT = np.sqrt(0.6) * np.array([-1, 0, 1]), np.array([5, 8, 5]) / 9
VALUE = np.stack([S * (S - 1) / 2, 1 - S * S, S * (S + 1) / 2], axis=1)
DERIVATIVE = np.stack([S - 0.5, -2 * S, S + 0.5], axis=1)
# The three nodes of each face of a nine-node cell.
FACE_NODES = np.array([[0, 3, 6], [2, 5, 8], [0, 1, 2], [6, 7, 8]])


def surface_faces(frame: flo.Frame) -> NDArray[np.int32]:
    """The three nodes of each of the surface's faces."""
    cell, face, _ = frame["mesh.faces"].T
    nodes = frame["mesh.cells"][cell[:, None], FACE_NODES[face]]
    return np.compress(np.isin(nodes, frame["surface.nodes"]).all(axis=1), nodes, axis=0)


def new_height(frame: flo.Frame) -> NDArray[np.float64]:
    surface, position = frame["surface.nodes"], frame["mesh.nodes"]
    relative_velocity = frame["velocity"] - frame["mesh.velocity"]
    mass, flux = np.zeros((surface.size, surface.size)), np.zeros(surface.size)
    for nodes in surface_faces(frame):
        dx, dy = (DERIVATIVE @ position[nodes]).T
        u, v = (VALUE @ relative_velocity[nodes]).T
        test = VALUE.T * WEIGHT * np.sign(dx)
        rows = np.searchsorted(surface, nodes)
        mass[np.ix_(rows, rows)] += test * dx @ VALUE
        flux[rows] += test @ (v * dx - u * dy)
    return np.asarray(position[surface, 1] + np.linalg.solve(frame["time.weights"][0] * mass, flux))


def is_supported(frame: flo.Frame) -> bool:
    is_plane = frame["mesh.nodes"].shape[1] == 2 and not re.search(rb"(?im)^axis =", frame["case"].tobytes())
    return is_plane and frame["time.past"].size > 0


def main() -> None:
    for frame in flo.read(sys.stdin.buffer):
        if frame["surface.nodes"].size and "failure" not in frame:
            if not is_supported(frame):
                sys.exit("surfstep.py: this example takes only plane cases with a [time] section")
            frame["surface.height"] = new_height(frame)
        flo.write(sys.stdout.buffer, frame)


if __name__ == "__main__":
    main()
