/* The difference in psi between two points is the flux across any curve that joins them, so psi is found by
 * integrating the flux along the cells' edges. */
#include "plot/streamfunction.h"

#include "base/memory.h"
#include "base/vector.h"

/* A cell's corner nodes, anticlockwise. */
static const int CORNERS[4] = {0, 2, 8, 6};

/* The flux, from left to right, across the first half of the quadratic curve through three nodes. */
static double half_flux(const Mesh *mesh, const double *velocity, int first, int middle, int last)
{
    const int nodes[3] = {first, middle, last};
    double flux = 0;
    for (int q = 0; q < 3; q++) {
        Basis basis;
        double x[2] = {0}, tangent[2] = {0}, v[2] = {0};
        element_basis(1, (double[3]){(element_rule(1)[q].place[0] - 1) / 2}, &basis);
        for (int n = 0; n < 3; n++) {
            vector_add(2, basis.value[n], mesh_node(mesh, nodes[n]), x);
            vector_add(2, basis.slope[0][n], mesh_node(mesh, nodes[n]), tangent);
            vector_add(2, basis.value[n], velocity + 2L * nodes[n], v);
        }
        const double radius = mesh->axis == NO_AXIS ? 1 : fabs(x[1 - mesh->axis]);
        flux += element_rule(1)[q].weight / 2 * radius * (v[0] * tangent[1] - v[1] * tangent[0]);
    }
    return flux;
}

/* Integrates round the cell from the corner `start`, where psi is known, and then in to the centre. The
 * discrete velocity conserves mass in each cell, so the values on the edges do not depend on the path. */
static void integrate_in_cell(const Mesh *mesh, const double *velocity, int cell, int start, double *psi)
{
    const int *nodes = mesh_cell(mesh, cell);
    double centre = 0;
    for (int k = 0; k < 4; k++) {
        const int from = CORNERS[(start + k) % 4], to = CORNERS[(start + k + 1) % 4], half = (from + to) / 2;
        const int first = nodes[from], middle = nodes[half], last = nodes[to];
        if (isnan(psi[middle]))
            psi[middle] = psi[first] + half_flux(mesh, velocity, first, middle, last);
        if (isnan(psi[last]))
            psi[last] = psi[middle] - half_flux(mesh, velocity, last, middle, first);
        centre += (psi[middle] + half_flux(mesh, velocity, middle, nodes[4], nodes[8 - half])) / 4;
    }
    psi[nodes[4]] = centre;
}

/* Corner k of cell c is numbered 4 c + k. */
static int node_at_cell_corner(const Mesh *mesh, int corner)
{
    return mesh_cell(mesh, corner / 4)[CORNERS[corner % 4]];
}

/* Returns the node of the leftmost, and then lowest, corner that has no value yet; -1 if all have one. */
static int first_corner(const Mesh *mesh, const double *psi)
{
    int best = -1;
    for (int corner = 0; corner < 4 * mesh->cell_count; corner++) {
        const int node = node_at_cell_corner(mesh, corner);
        const double *x = mesh_node(mesh, node), *other = best < 0 ? x : mesh_node(mesh, best);
        if (isnan(psi[node]) && (best < 0 || x[0] < other[0] || (x[0] == other[0] && x[1] < other[1])))
            best = node;
    }
    return best;
}

/* Visits each connected part of the mesh breadth first. `head` and `next` link, for each node, the cell
 * corners that meet there. */
double *stream_function(const Mesh *mesh, const double *velocity)
{
    const int corners = 4 * mesh->cell_count;
    double *psi = NEW(double, mesh->node_count);
    int *head = NEW(int, mesh->node_count), *next = NEW(int, corners), *queue = NEW(int, corners + 1);
    bool *done = NEW(bool, mesh->cell_count);
    for (int node = 0; node < mesh->node_count; node++) {
        psi[node] = NAN;
        head[node] = -1;
    }
    for (int corner = 0; corner < corners; corner++) {
        next[corner] = head[node_at_cell_corner(mesh, corner)];
        head[node_at_cell_corner(mesh, corner)] = corner;
    }
    for (int part = 0; part < mesh->cell_count && (queue[0] = first_corner(mesh, psi)) >= 0; part++) {
        psi[queue[0]] = 0;
        for (int at = 0, count = 1; at < count; at++)
            for (int corner = head[queue[at]]; corner >= 0; corner = next[corner]) {
                if (done[corner / 4])
                    continue;
                done[corner / 4] = true;
                integrate_in_cell(mesh, velocity, corner / 4, corner % 4, psi);
                for (int k = 0; k < 4; k++)
                    queue[count++] = node_at_cell_corner(mesh, corner / 4 * 4 + k);
            }
    }
    free(head);
    free(next);
    free(queue);
    free(done);
    return psi;
}
