#include "rawmesh/connectivity.h"

#include "base/list.h"
#include "base/vector.h"
#include "mesh/bounds.h"
#include "mesh/geometry.h"
#include "rawmesh/physical_groups.h"

#include <string.h>

/* The cells at a face, which goes by its middle node. */
typedef struct {
    int count;
    Face faces[2];
} Seam;

static int middle_node(const Mesh *mesh, int cell, int face)
{
    return mesh_face_node(mesh, &(Face){cell, face, 0}, element_nodes(mesh->dim - 1) / 2);
}

/* Cells that are each the right way out can still lie on one side of the face that they share. */
static bool is_folded(const Mesh *mesh, const Seam *seam)
{
    Point points[2];
    for (int i = 0; i < 2; i++)
        face_point(mesh, &seam->faces[i], element_nodes(mesh->dim - 1) / 2, &points[i]);
    return vector_dot(3, points[0].normal, points[1].normal) > 0;
}

static bool find_seams(const Mesh *mesh, Seam *seams, Error *error)
{
    for (int cell = 0; cell < mesh->cell_count; cell++)
        for (int face = 0; face < 2 * mesh->dim; face++) {
            const int node = middle_node(mesh, cell, face);
            Seam *seam = &seams[node];
            if (seam->count < 2)
                seam->faces[seam->count] = (Face){cell, face, 0};
            if (++seam->count > 2 || (seam->count == 2 && is_folded(mesh, seam)))
                return fail_as(error, FAILURE_MESHING,
                               "cells are inverted or overlap near %s; mend the mesh there",
                               place_name(mesh->dim, mesh_node(mesh, node)).text);
        }
    return true;
}

static int root_of(int *parents, int cell)
{
    while (parents[cell] != cell)
        cell = parents[cell] = parents[parents[cell]];
    return cell;
}

static Bounds *region_bounds(const Mesh *mesh, int *parents)
{
    Bounds *bounds = NEW(Bounds, mesh->cell_count);
    for (int cell = 0; cell < mesh->cell_count; cell++)
        bounds[cell] = EMPTY_BOUNDS;
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        Bounds *box = &bounds[root_of(parents, cell)];
        for (int n = 0; n < element_nodes(mesh->dim); n++)
            bounds_add(box, mesh->dim, mesh_node(mesh, mesh_cell(mesh, cell)[n]));
    }
    return bounds;
}

/* Hulls part the cells into regions. Of the two at a hull, the body is the one that spans less. */
static void mark_insides(const Mesh *mesh, const Seam *seams, const int *node_sides, const Case *setup,
                         bool *inside)
{
    int *parents = NEW(int, mesh->cell_count), *hull = NULL, hull_count = 0;
    for (int cell = 0; cell < mesh->cell_count; cell++)
        parents[cell] = cell;
    for (int n = 0; n < mesh->node_count; n++) {
        if (seams[n].count < 2)
            continue;
        if (node_sides[n] >= 0 && sides_body(setup, mesh, node_sides[n]) >= 0) {
            APPEND(hull, hull_count, n);
        } else {
            const int root = root_of(parents, seams[n].faces[0].cell);
            parents[root_of(parents, seams[n].faces[1].cell)] = root;
        }
    }
    Bounds *bounds = hull_count ? region_bounds(mesh, parents) : NULL;
    for (int i = 0; i < hull_count; i++) {
        const Face *faces = seams[hull[i]].faces;
        const int a = root_of(parents, faces[0].cell), b = root_of(parents, faces[1].cell);
        const bool first = vector_distance(mesh->dim, bounds[a].low, bounds[a].high) <
                           vector_distance(mesh->dim, bounds[b].low, bounds[b].high);
        inside[first ? a : b] |= a != b;
    }
    for (int cell = 0; cell < mesh->cell_count; cell++)
        inside[cell] = inside[root_of(parents, cell)];
    free(bounds);
    free(hull);
    free(parents);
}

static void keep_fluid(Mesh *mesh, const Seam *seams, const int *node_sides, const bool *inside)
{
    const int width = element_nodes(mesh->dim), unnamed = sides_find_or_add(mesh, "");
    int kept = 0;
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        if (inside[cell])
            continue;
        for (int face = 0; face < 2 * mesh->dim; face++) {
            const int node = middle_node(mesh, cell, face), side = node_sides[node];
            const Seam *seam = &seams[node];
            if (seam->count == 1 || inside[seam->faces[0].cell] || inside[seam->faces[1].cell])
                APPEND(mesh->faces, mesh->face_count, (Face){kept, face, side < 0 ? unnamed : side});
        }
        memmove(mesh->cells + (long)kept++ * width, mesh_cell(mesh, cell), (size_t)width * sizeof(int));
    }
    mesh->cell_count = kept;
}

static void renumber_nodes(Mesh *mesh)
{
    int *numbers = NEW(int, mesh->node_count), count = 0;
    double *nodes = NEW(double, (long)mesh->node_count * mesh->dim);
    for (long i = 0; i < (long)mesh->cell_count * element_nodes(mesh->dim); i++) {
        const int node = mesh->cells[i];
        if (!numbers[node]) {
            vector_copy(mesh->dim, mesh_node(mesh, node), nodes + (long)count * mesh->dim);
            numbers[node] = ++count;
        }
        mesh->cells[i] = numbers[node] - 1;
    }
    free(mesh->nodes);
    free(numbers);
    mesh->nodes = nodes;
    mesh->node_count = count;
}

bool connectivity_find_boundary(Mesh *mesh, const int *node_sides, const Case *setup, Error *error)
{
    Seam *seams = NEW(Seam, mesh->node_count);
    bool *inside = NEW(bool, mesh->cell_count);
    const bool ok = find_seams(mesh, seams, error);
    if (ok && setup && setup->body_count)
        mark_insides(mesh, seams, node_sides, setup, inside);
    if (ok) {
        keep_fluid(mesh, seams, node_sides, inside);
        renumber_nodes(mesh);
        sides_compact(mesh);
    }
    free(inside);
    free(seams);
    return ok;
}
