"""Schäfer-Turek 2D-3 in DOLFINx: Taylor-Hood on curved triangles, and third-order backward differences with explicit
convection, so that one matrix is factored once. The lift comes from the residual.
Usage: channel.py MESH.xdmf STEPS END, which prints the time and the lift coefficient at each step;
or channel.py MESH.msh, which converts a mesh beforehand."""

import sys

import numpy as np
import ufl
from dolfinx import fem, io, mesh
from mpi4py import MPI
from petsc4py import PETSc


def convert(path: str) -> None:
    import gmsh
    from dolfinx.io import gmshio

    gmsh.initialize()
    gmsh.open(path)
    grid = gmshio.model_to_mesh(gmsh.model, MPI.COMM_SELF, 0, gdim=2)[0]
    grid.name = "mesh"
    with io.XDMFFile(MPI.COMM_SELF, path.removesuffix(".msh") + ".xdmf", "w") as file:
        file.write_mesh(grid)


def main(path: str, steps: int, end: float) -> None:
    with io.XDMFFile(MPI.COMM_SELF, path, "r") as file:
        grid = file.read_mesh()
    cell, step = grid.ufl_cell(), end / steps
    space = fem.FunctionSpace(grid, ufl.VectorElement("P", cell, 2) * ufl.FiniteElement("P", cell, 1))
    velocities, rows = space.sub(0).collapse()
    grid.topology.create_connectivity(1, 2)
    outlet = mesh.locate_entities_boundary(grid, 1, lambda x: np.isclose(x[0], 2.2))
    walls = np.setdiff1d(mesh.exterior_facet_indices(grid.topology), outlet)
    held = fem.locate_dofs_topological((space.sub(0), velocities), 1, walls)[0]
    field = fem.Function(velocities)
    inflow, lifting = np.zeros((2, space.dofmap.index_map.size_local))
    field.interpolate(lambda x: np.stack([(x[0] < 1e-9) * 6 * x[1] * (0.41 - x[1]) / 0.41**2, 0 * x[0]]))
    inflow[rows] = field.x.array
    field.interpolate(lambda x: np.stack([0 * x[0], 1.0 * (np.hypot(x[0] - 0.2, x[1] - 0.2) < 0.0501)]))
    lifting[rows] = field.x.array

    (v, p), (w, q) = ufl.TrialFunctions(space), ufl.TestFunctions(space)
    dx = ufl.dx(metadata={"quadrature_degree": 4})
    stokes = 1e-3 * ufl.inner(ufl.grad(v), ufl.grad(w)) - p * ufl.div(w) - q * ufl.div(v)
    matrix = fem.petsc.assemble_matrix(fem.form((11 / 6 / step * ufl.dot(v, w) + stokes) * dx))
    matrix.assemble()
    state, force = matrix.createVecs()
    force.array = lifting
    matrix.multTranspose(force, state)
    lift_row = state.array.copy()
    matrix.zeroRows(held)
    solver = PETSc.KSP().create(grid.comm)
    solver.setOperators(matrix)
    solver.setType("preonly")
    solver.getPC().setType("lu")
    solver.getPC().setFactorSolverType("klu")  # of those tried, the fastest at solving again

    u, inertia, test = field, fem.Function(velocities), ufl.TestFunction(velocities)
    right = fem.form(ufl.dot(inertia - ufl.grad(u) * u, test) * dx)
    rows, profile = np.array(rows), inflow[held]
    past, part, lines = [np.zeros(len(rows))] * 3, np.zeros(len(rows)), []
    for k in range(1, steps + 1):
        u.x.array[:] = 3 * (past[0] - past[1]) + past[2]
        inertia.x.array[:] = (3 * past[0] - 1.5 * past[1] + past[2] / 3) / step
        part[:] = 0
        fem.assemble_vector(part, right)
        entries = force.array
        entries[:] = 0
        entries[rows] = part
        pushed = lifting @ entries
        entries[held] = np.sin(np.pi * k * step / 8) * profile
        solver.solve(force, state)
        past = [state.array_r[rows], *past[:2]]
        lift = 20 * (pushed - lift_row @ state.array_r)
        if not abs(lift) < 10:
            sys.exit("unstable")
        lines.append(f"{k * step} {lift}")
    print("\n".join(lines))


if sys.argv[1].endswith(".msh"):
    convert(sys.argv[1])
else:
    main(sys.argv[1], int(sys.argv[2]), float(sys.argv[3]))
