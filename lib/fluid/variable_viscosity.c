/* Integrates the linearised stress against the test functions, cell by cell. */
#include "fluid/variable_viscosity.h"

#include "base/memory.h"
#include "base/resources.h"
#include "base/vector.h"
#include "frame/arrays.h"
#include "solve/system.h"

static int centre_node(const Mesh *mesh, int cell)
{
    return mesh_cell(mesh, cell)[element_nodes(mesh->dim) / 2];
}

double *cell_viscosities(const Mesh *mesh, const ViscousTangent *tangents)
{
    const long n = element_nodes(mesh->dim);
    double *least = NEW(double, mesh->node_count);
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        double *own = least + centre_node(mesh, cell);
        *own = INFINITY;
        for (long q = 0; q < n; q++)
            *own = fmin(*own, tangents[cell * n + q].viscosity);
    }
    return least;
}

/* Adds a Gauss point's terms to a cell's matrix [width][width], if there is one, and its right side [width].
 */
static void add_point(const Mesh *mesh, const Point *point, const ViscousTangent *tangent, double base,
                      double *matrix, double *force)
{
    const int n = element_nodes(mesh->dim), width = mesh->dim * n;
    const double weight = point->measure * point->ring;
    double tests[MOST_CELL_UNKNOWNS][MOST_STRAINS], stresses[MOST_STRAINS][MOST_CELL_UNKNOWNS];
    double offset[MOST_STRAINS], stress[MOST_STRAINS];
    viscous_tangent_stress(tangent, (double[MOST_STRAINS]){0}, offset);
    for (int row = 0; row < width; row++) {
        shape_function_strain(mesh, point, row % n, row / n, tests[row]);
        viscous_tangent_apply(tangent, base, tests[row], stress);
        for (int k = 0; k < MOST_STRAINS; k++)
            stresses[k][row] = weight * stress[k];
        force[row] -= weight * vector_dot(MOST_STRAINS, offset, tests[row]);
    }
    for (long row = 0; matrix && row < width; row++)
        for (int k = 0; k < MOST_STRAINS; k++)
            if (tests[row][k] != 0)
                vector_add(width, tests[row][k], stresses[k], matrix + row * width);
}

static void add_cell(const Assembly *assembly, int cell, double *force, CellViscosity *ranges)
{
    const Mesh *mesh = &assembly->domain->mesh;
    const long n = element_nodes(mesh->dim);
    const long place = assembly->subdomain ? assembly->subdomain->places[cell] : cell;
    CellViscosity range = {INFINITY, 0};
    for (long q = 0; q < n; q++) {
        const ViscousTangent *tangent = &assembly->tangents[cell * n + q];
        Point point;
        cell_point(mesh, cell, &element_rule(mesh->dim)[q], &point);
        add_point(mesh, &point, tangent, assembly->terms.cell_viscosities[centre_node(mesh, cell)],
                  place < 0 ? NULL : assembly_entry(assembly, cell, 0, 0, 0, 0), force);
        range.least = fmin(range.least, viscous_tangent_softest(tangent));
        range.greatest = fmax(range.greatest, tangent->viscosity);
    }
    if (place >= 0)
        ranges[place] = range;
}

void assembly_add_variable_viscosity(const Assembly *assembly, Frame *frame)
{
    const Mesh *mesh = &assembly->domain->mesh;
    const int n = element_nodes(mesh->dim);
    const long width = (long)mesh->dim * n;
    const long cells = assembly->subdomain ? assembly->subdomain->cell_count : mesh->cell_count;
    CellViscosity *ranges = frame_reserve(frame, FRAME_SYSTEM_VISCOSITY, ARRAY_REAL, EXTENT(cells, 2));
    double *forces = NEW(double, width * mesh->cell_count);
#pragma omp parallel for if (mesh->cell_count > THREADED_CELLS)
    for (int cell = 0; cell < mesh->cell_count; cell++)
        add_cell(assembly, cell, forces + cell * width, ranges);
    for (int cell = 0; cell < mesh->cell_count; cell++)
        for (int row = 0; row < width; row++)
            assembly_force(assembly, cell, row % n)[row / n] += forces[cell * width + row];
    free(forces);
}

/* The traction s n of a stress. */
static void traction_of(const double stress[MOST_STRAINS], const double n[3], double traction[3])
{
    traction[0] = M_SQRT2 * stress[0] * n[0] + stress[3] * n[1] + stress[4] * n[2];
    traction[1] = M_SQRT2 * stress[1] * n[1] + stress[3] * n[0] + stress[5] * n[2];
    traction[2] = M_SQRT2 * stress[2] * n[2] + stress[4] * n[0] + stress[5] * n[1];
}

/* Adds the term at the face's point `outer`, with `share` of the bracket at the cell's Gauss point q. */
static void add_extrapolated_traction(const Assembly *assembly, const Face *face, const Point *outer, int q,
                                      double share)
{
    const Mesh *mesh = &assembly->domain->mesh;
    const int dim = mesh->dim, n = element_nodes(dim);
    const ViscousTangent *tangent = &assembly->tangents[(long)face->cell * n + q];
    Point inner;
    double strain[MOST_STRAINS] = {0}, stress[MOST_STRAINS], offset[3], traction[3];
    cell_point(mesh, face->cell, &element_rule(dim)[q], &inner);
    viscous_tangent_stress(tangent, strain, stress);
    traction_of(stress, outer->normal, offset);
    for (int column = 0; column < dim * n; column++) {
        const int b = column % n, j = column / n;
        shape_function_strain(mesh, &inner, b, j, strain);
        viscous_tangent_apply(tangent, 0, strain, stress);
        traction_of(stress, outer->normal, traction);
        for (int i = 0; i < dim; i++)
            traction[j] -= tangent->viscosity * inner.gradient[i][b] * outer->normal[i];
        for (int k = 0; k < element_nodes(dim - 1); k++) {
            const int a = element_face_node(face->face, k);
            const double weight = share * outer->basis->value[a] * outer->measure * outer->ring;
            for (int i = 0; i < dim; i++)
                *assembly_entry(assembly, face->cell, a, i, b, j) -= weight * traction[i];
            if (column == 0)
                vector_add(dim, weight, offset, assembly_force(assembly, face->cell, a));
        }
    }
}

void assembly_add_variable_outflow(const Assembly *assembly, const Face *face)
{
    const Mesh *mesh = &assembly->domain->mesh;
    const int stride = element_nodes(face->face / 2) * (face->face % 2 ? -1 : 1);
    /* The quadratic through the three Gauss points on a line, at the face. The nearest point is the first. */
    const double r = 1 / GAUSS_REACH, shares[3] = {r * (r + 1) / 2, 1 - r * r, r * (r - 1) / 2};
    for (int k = 0; k < element_nodes(mesh->dim - 1); k++) {
        Point outer;
        face_point(mesh, face, k, &outer);
        for (int depth = 0; depth < 3; depth++)
            add_extrapolated_traction(assembly, face, &outer,
                                      element_face_node(face->face, k) + depth * stride, shares[depth]);
    }
}

double assembly_viscosity_at(const Assembly *assembly, const Point *point)
{
    return viscosity_varies(&assembly->domain->setup->fluid)
               ? rheology_at(assembly->domain, assembly->clock.time, point, assembly->velocity).viscosity
               : assembly->terms.viscosity;
}

double assembly_viscosity_on(const Assembly *assembly, const Face *face)
{
    const Mesh *mesh = &assembly->domain->mesh;
    if (!viscosity_varies(&assembly->domain->setup->fluid))
        return assembly->terms.viscosity;
    Point point;
    face_point(mesh, face, element_nodes(mesh->dim - 1) / 2, &point);
    return assembly_viscosity_at(assembly, &point);
}
