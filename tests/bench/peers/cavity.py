"""cavity.ini from rest in DOLFINx: Taylor-Hood quadrilaterals of a given degree; Stokes flow, then Picard
iterations until the change is small enough for Newton's method.
Usage: cavity.py CELLS DEGREE. Prints the three velocities."""

# mypy: ignore-errors
# DOLFINx and its libraries are installed only for the benchmark, and some have no types.
import sys

import numpy as np
import ufl
from dolfinx import fem, geometry, mesh
from forms import compiled
from mpi4py import MPI
from petsc4py import PETSc


def main(cells: int, degree: int) -> None:
    grid = mesh.create_unit_square(MPI.COMM_SELF, cells, cells, mesh.CellType.quadrilateral)
    grid.geometry.x[:, :2] -= 0.8 * np.sin(2 * np.pi * grid.geometry.x[:, :2]) / (2 * np.pi)
    cell = grid.ufl_cell()
    space = fem.FunctionSpace(grid, ufl.VectorElement("Q", cell, degree) * ufl.FiniteElement("Q", cell, degree - 1))
    velocities, rows = space.sub(0).collapse()
    lid = fem.Function(velocities)
    lid.interpolate(lambda x: np.stack([1.0 * (np.isclose(x[1], 1) & (abs(x[0] - 0.5) < 0.5 - 1e-9)), 0 * x[0]]))
    grid.topology.create_connectivity(1, 2)
    boundary = mesh.exterior_facet_indices(grid.topology)
    dirichlet_dofs = fem.locate_dofs_topological((space.sub(0), velocities), 1, boundary)
    conditions = [fem.dirichletbc(lid, dirichlet_dofs, space.sub(0))]

    state, newton = fem.Function(space), fem.Constant(grid, 0.0)
    (v, p), (w, q), (u, _) = ufl.TrialFunctions(space), ufl.TestFunctions(space), ufl.split(state)
    dx = ufl.dx(metadata={"quadrature_degree": 2 * degree + 1})
    convection = ufl.dot(ufl.grad(v) * u + newton * ufl.grad(u) * v, w)
    stokes = 1e-3 * ufl.inner(ufl.grad(v), ufl.grad(w)) - p * ufl.div(w) - q * ufl.div(v) - 1e-10 * p * q
    left, right = compiled((stokes + convection) * dx), compiled(newton * ufl.dot(ufl.grad(u) * u, w) * dx)
    matrix = fem.petsc.create_matrix(left)
    solver = PETSc.KSP().create(grid.comm)
    solver.setType("preonly")
    solver.getPC().setType("lu")
    solver.getPC().setFactorSolverType("mumps")  # of those tried, the fastest
    for _ in range(20):
        matrix.zeroEntries()
        fem.petsc.assemble_matrix(matrix, left, bcs=conditions)
        matrix.assemble()
        force = fem.petsc.assemble_vector(right)
        fem.petsc.apply_lifting(force, [left], [conditions])
        fem.petsc.set_bc(force, conditions)
        before = state.x.array[rows]
        solver.setOperators(matrix)
        solver.solve(force, state.vector)
        change = abs(state.x.array[rows] - before).max()
        if newton.value and change < 3e-3:
            break
        newton.value = float(newton.value or change < 0.25)

    points = np.array([[0.5, 0.1717, 0], [0.1578, 0.5, 0], [0.9091, 0.5, 0]])
    near = geometry.compute_collisions(geometry.BoundingBoxTree(grid, 2), points)
    found = geometry.compute_colliding_cells(grid, near, points)
    values = state.sub(0).eval(points, [found.links(k)[0] for k in range(3)])
    print(values[0, 0], values[1, 1], values[2, 1])


main(int(sys.argv[1]), int(sys.argv[2]))
