"""Schäfer-Turek 2D-3 in DOLFINx: Taylor-Hood on curved triangles; third-order backward differences with one Newton
solve a step about the extrapolated velocity; the constant part assembled once; GMRES preconditioned by LU factors, which
are renewed after 40 extra iterations; the lift from the residual.
Explicit convection, with one factorisation, is unstable at 8 times the steps.
Usage: channel.py MESH.xdmf STEPS END, which prints the time and the lift coefficient at each step;
or channel.py MESH.msh, which converts a mesh beforehand."""

# mypy: ignore-errors
# DOLFINx and its libraries are installed only for the benchmark, and some have no types.
import sys

import numpy as np
import ufl
from dolfinx import fem, io, mesh
from forms import compiled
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
    dirichlet_dofs = fem.locate_dofs_topological((space.sub(0), velocities), 1, walls)[0]
    field = fem.Function(velocities)
    inflow, lift_test = np.zeros((2, space.dofmap.index_map.size_local))
    field.interpolate(lambda x: np.stack([(x[0] < 1e-9) * 6 * x[1] * (0.41 - x[1]) / 0.41**2, 0 * x[0]]))
    inflow[rows] = field.x.array
    field.interpolate(lambda x: np.stack([0 * x[0], 1.0 * (np.hypot(x[0] - 0.2, x[1] - 0.2) < 0.0501)]))
    lift_test[rows] = field.x.array

    state, inertia = fem.Function(space), fem.Function(space)
    (v, p), (w, q), (u, _) = ufl.TrialFunctions(space), ufl.TestFunctions(space), ufl.split(state)
    dx = ufl.dx(metadata={"quadrature_degree": 4})
    stokes = 1e-3 * ufl.inner(ufl.grad(v), ufl.grad(w)) - p * ufl.div(w) - q * ufl.div(v)
    rate = fem.Constant(grid, 11 / 6 / step)  # so that no step has forms of its own to compile
    constant = fem.petsc.assemble_matrix(compiled((rate * ufl.dot(v, w) + stokes) * dx))
    constant.assemble()
    convection = compiled(ufl.dot(ufl.grad(v) * u + ufl.grad(u) * v, w) * dx)
    right = compiled(ufl.dot(ufl.split(inertia)[0] + ufl.grad(u) * u, w) * dx)
    matrix = fem.petsc.create_matrix(convection)
    matrix.setOption(PETSc.Mat.Option.KEEP_NONZERO_PATTERN, True)
    fem.petsc.assemble_matrix(matrix, convection).assemble()
    force, lift_vector = constant.createVecs()
    lift_vector.array, lift_row, change = lift_test, force.copy(), force.copy()
    solver = PETSc.KSP().create(grid.comm)
    solver.setOperators(matrix)
    # PETSc's own LU solves take under half the time of UMFPACK's, MUMPS's, SuperLU's or KLU's.
    PETSc.Options().insertString("-pc_type lu -pc_factor_mat_ordering_type amd -pc_factor_shift_type nonzero")
    solver.setFromOptions()
    past, extra_iterations, lines = [np.zeros(len(lift_test))] * 4, np.inf, []
    for k in range(1, steps + 1):
        state.x.array[:] = 4 * (past[0] + past[2]) - 6 * past[1] - past[3]
        inertia.x.array[:] = (3 * past[0] - 1.5 * past[1] + past[2] / 3) / step
        constant.copy(matrix, PETSc.Mat.Structure.SAME_NONZERO_PATTERN)
        fem.petsc.assemble_matrix(matrix, convection).assemble()
        force.set(0)
        fem.petsc.assemble_vector(force, right)
        matrix.multTranspose(lift_vector, lift_row)
        lift_of_force = lift_vector.dot(force)
        matrix.zeroRows(dirichlet_dofs)
        force.array[dirichlet_dofs] = np.sin(np.pi * k * step / 8) * inflow[dirichlet_dofs]
        solver.getPC().setReusePreconditioner(extra_iterations < 40)
        matrix.mult(state.vector, change)
        force.axpy(-1, change)
        solver.setTolerances(rtol=1e-6, atol=3e-5 * state.vector.norm())
        solver.solve(force, change)
        state.vector.axpy(1, change)
        if solver.getConvergedReason() < 0:
            sys.exit("GMRES failed")
        extra_iterations = extra_iterations + max(0, solver.getIterationNumber() - 1) if extra_iterations < 40 else 0
        past = [state.x.array.copy(), *past[:3]]
        lines.append(f"{k * step} {20 * (lift_of_force - lift_row.dot(state.vector))}")
    print("\n".join(lines))


if sys.argv[1].endswith(".msh"):
    convert(sys.argv[1])
else:
    main(sys.argv[1], int(sys.argv[2]), float(sys.argv[3]))
