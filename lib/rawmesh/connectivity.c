/* A face of a Q2 mesh is identified by its centre node, so one sweep over the cells finds the cells on each
 * face. Union-find then groups the cells into connected regions, to tell the insides of bodies from the
 * fluid. */
#include "rawmesh/connectivity.h"

#include "base/list.h"
#include "base/vector.h"
#include "mesh/bounds.h"
#include "mesh/geometry.h"
#include "rawmesh/physical_groups.h"

#include <string.h>

/* The cells that share one face, each with its own number for that face. Arrays of these are indexed by the
 * face's centre node. */
typedef struct {
    int count;
    Face faces[2];
} FaceCells;

static int face_centre_node(const Mesh *mesh, int cell, int face)
{
    return mesh_face_node(mesh, &(Face){cell, face, 0}, element_nodes(mesh->dim - 1) / 2);
}

/* Whether both cells lie on the same side of the face that they share, so that their outward normals agree.
 * Such cells overlap, although each has a positive Jacobian. */
static bool cells_overlap(const Mesh *mesh, const FaceCells *shared)
{
    Point points[2];
    for (int i = 0; i < 2; i++)
        face_point(mesh, &shared->faces[i], element_nodes(mesh->dim - 1) / 2, &points[i]);
    return vector_dot(3, points[0].normal, points[1].normal) > 0;
}

static bool find_face_cells(const Mesh *mesh, FaceCells *face_cells, Error *error)
{
    for (int cell = 0; cell < mesh->cell_count; cell++)
        for (int face = 0; face < 2 * mesh->dim; face++) {
            const int node = face_centre_node(mesh, cell, face);
            FaceCells *shared = &face_cells[node];
            if (shared->count < 2)
                shared->faces[shared->count] = (Face){cell, face, 0};
            if (++shared->count > 2 || (shared->count == 2 && cells_overlap(mesh, shared)))
                return fail_as(error, FAILURE_MESHING,
                               "cells are inverted or overlap near %s; mend the mesh there",
                               place_name(mesh->dim, mesh_node(mesh, node)).text);
        }
    return true;
}

/* Union-find with path halving: returns the cell that represents this cell's region. */
static int find_root(int *parents, int cell)
{
    while (parents[cell] != cell)
        cell = parents[cell] = parents[parents[cell]];
    return cell;
}

/* The bounding box of each region, at the index of its root cell. The caller frees the array. */
static Bounds *region_bounds(const Mesh *mesh, int *parents)
{
    Bounds *bounds = NEW(Bounds, mesh->cell_count);
    for (int cell = 0; cell < mesh->cell_count; cell++)
        bounds[cell] = EMPTY_BOUNDS;
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        Bounds *box = &bounds[find_root(parents, cell)];
        for (int n = 0; n < element_nodes(mesh->dim); n++)
            bounds_add(box, mesh->dim, mesh_node(mesh, mesh_cell(mesh, cell)[n]));
    }
    return bounds;
}

/* Sets inside [cell_count] for the cells that lie within a body. The hulls divide the cells into connected
 * regions. Of the two regions that meet at a hull, the body is the one whose bounding box has the shorter
 * diagonal. */
static void mark_body_cells(const Mesh *mesh, const FaceCells *face_cells, const int *node_sides,
                            const Case *setup, bool *inside)
{
    int *parents = NEW(int, mesh->cell_count), *hull = NULL, hull_count = 0;
    for (int cell = 0; cell < mesh->cell_count; cell++)
        parents[cell] = cell;
    for (int n = 0; n < mesh->node_count; n++) {
        if (face_cells[n].count < 2)
            continue;
        if (node_sides[n] >= 0 && sides_body(setup, mesh, node_sides[n]) >= 0) {
            APPEND(hull, hull_count, n);
        } else {
            const int root = find_root(parents, face_cells[n].faces[0].cell);
            parents[find_root(parents, face_cells[n].faces[1].cell)] = root;
        }
    }
    Bounds *bounds = hull_count ? region_bounds(mesh, parents) : NULL;
    for (int i = 0; i < hull_count; i++) {
        const Face *faces = face_cells[hull[i]].faces;
        const int a = find_root(parents, faces[0].cell), b = find_root(parents, faces[1].cell);
        const bool first = vector_distance(mesh->dim, bounds[a].low, bounds[a].high) <
                           vector_distance(mesh->dim, bounds[b].low, bounds[b].high);
        inside[first ? a : b] |= a != b;
    }
    for (int cell = 0; cell < mesh->cell_count; cell++)
        inside[cell] = inside[find_root(parents, cell)];
    free(bounds);
    free(hull);
    free(parents);
}

/* Removes the cells inside bodies, and lists as boundary faces those with fluid on one side only. */
static void keep_fluid_cells(Mesh *mesh, const FaceCells *face_cells, const int *node_sides,
                             const bool *inside)
{
    const int width = element_nodes(mesh->dim), unnamed = sides_find_or_add(mesh, "");
    int kept = 0;
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        if (inside[cell])
            continue;
        for (int face = 0; face < 2 * mesh->dim; face++) {
            const int node = face_centre_node(mesh, cell, face), side = node_sides[node];
            const FaceCells *shared = &face_cells[node];
            if (shared->count == 1 || inside[shared->faces[0].cell] || inside[shared->faces[1].cell])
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
    FaceCells *face_cells = NEW(FaceCells, mesh->node_count);
    bool *inside = NEW(bool, mesh->cell_count);
    const bool ok = find_face_cells(mesh, face_cells, error);
    if (ok && setup && setup->body_count)
        mark_body_cells(mesh, face_cells, node_sides, setup, inside);
    if (ok) {
        keep_fluid_cells(mesh, face_cells, node_sides, inside);
        renumber_nodes(mesh);
        sides_compact(mesh);
    }
    free(inside);
    free(face_cells);
    return ok;
}
