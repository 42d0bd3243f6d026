/* Takes the strain from differences across each cell. */
#include "fluid/subgrid_viscosity.h"

#include "base/memory.h"
#include "base/vector.h"

/* The constants c in the header. */
static const double WAVE_DAMPING = 0.02, STRAIN_DAMPING = 0.1, DIVERGENCE_DAMPING = 1;

/* The difference of a nodal field across the cell, along reference coordinate a. */
static void difference(const int *nodes, const double *field, int a, double value[2])
{
    for (int i = 0; i < 2; i++)
        value[i] = field[2L * nodes[a ? 7 : 5] + i] - field[2L * nodes[a ? 1 : 3] + i];
}

double *subgrid_coefficients(const Domain *domain, const double *velocity, const double *pressure,
                             const double *viscosities)
{
    const Mesh *mesh = &domain->mesh;
    const FluidSection *fluid = &domain->setup->fluid;
    double *coefficients = NEW(double, 2L * mesh->node_count);

    for (long cell = 0; cell < mesh->cell_count; cell++) {
        const int *nodes = mesh_cell(mesh, (int)cell);
        double x[2][2], v[2][2];
        for (int a = 0; a < 2; a++) {
            difference(nodes, mesh->nodes, a, x[a]);
            difference(nodes, velocity, a, v[a]);
        }
        const double area = fabs(x[0][0] * x[1][1] - x[0][1] * x[1][0]);
        const double stretch =
                         (v[0][0] * x[1][1] - v[1][0] * x[0][1] + v[0][1] * x[1][0] - v[1][1] * x[0][0]) /
                         area,
                     shear = (v[1][0] * x[0][0] - v[0][0] * x[1][0] + v[0][1] * x[1][1] - v[1][1] * x[0][1]) /
                             area;
        const double square = (vector_dot(2, x[0], x[0]) + vector_dot(2, x[1], x[1])) / 2;
        const double wave = sqrt(fluid->density * vector_norm(2, pressure + 3 * cell + 1) / sqrt(square)),
                     strain = fluid->density * hypot(stretch, shear) / 2;
        const double viscosity = viscosities ? viscosities[nodes[4]] : fluid->viscosity;
        coefficients[2L * nodes[4]] =
            fmax(0, square * (WAVE_DAMPING * wave + STRAIN_DAMPING * strain) - viscosity);
        coefficients[2L * nodes[4] + 1] = fmax(0, square * DIVERGENCE_DAMPING * (wave + strain) - viscosity);
    }
    return coefficients;
}
