/* A face of a Q2 mesh is identified by its centre node, so one sweep over the cells finds the cells on each
 * face. Union-find then groups the cells into connected regions, to tell the insides of bodies from the
 * fluid, and finds the cells that still share a node once the mesh is slit along its thin walls. */
#include "rawmesh/connectivity.h"

#include "base/list.h"
#include "base/union_find.h"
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
    bool is_thin_wall;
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

bool fail_surfaces_overlap(int dim, const double *x, Error *error)
{
    return fail_input(
        error,
        "two of its %s overlap near %s; subtract one from the other, with BooleanDifference or as a "
        "second %s Loop, or choose the fluid with [mesh] `regions`",
        dim == 2 ? "surfaces" : "volumes", place_name(dim, x).text, dim == 2 ? "Curve" : "Surface");
}

static bool find_face_cells(const Mesh *mesh, const int *entities, FaceCells *face_cells, Error *error)
{
    for (int cell = 0; cell < mesh->cell_count; cell++)
        for (int face = 0; face < 2 * mesh->dim; face++) {
            const int node = face_centre_node(mesh, cell, face);
            FaceCells *shared = &face_cells[node];
            if (shared->count < 2)
                shared->faces[shared->count] = (Face){cell, face, 0};
            if (++shared->count == 1 || (shared->count == 2 && !cells_overlap(mesh, shared)))
                continue;
            if (entities[cell] != entities[shared->faces[0].cell] &&
                (shared->count > 2 || mesh_check_cells(mesh, error)))
                return fail_surfaces_overlap(mesh->dim, mesh_node(mesh, node), error);
            return fail_as(error, FAILURE_MESHING,
                           "cells are inverted or overlap near %s; mend the mesh there",
                           place_name(mesh->dim, mesh_node(mesh, node)).text);
        }
    return true;
}

/* The bounding box of each region, at the index of its root cell. The caller frees the array. */
static Bounds *region_bounds(const Mesh *mesh, int *parents)
{
    Bounds *bounds = NEW(Bounds, mesh->cell_count);
    for (int cell = 0; cell < mesh->cell_count; cell++)
        bounds[cell] = EMPTY_BOUNDS;
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        Bounds *box = &bounds[union_find_root(parents, cell)];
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
    int *parents = union_find_new(mesh->cell_count), *hull = NULL, hull_count = 0;
    for (int n = 0; n < mesh->node_count; n++) {
        if (face_cells[n].count < 2)
            continue;
        if (node_sides[n] >= 0 && sides_body(setup, mesh, node_sides[n]) >= 0) {
            APPEND(hull, hull_count, n);
        } else {
            union_find_join(parents, face_cells[n].faces[0].cell, face_cells[n].faces[1].cell);
        }
    }
    Bounds *bounds = hull_count ? region_bounds(mesh, parents) : NULL;
    for (int i = 0; i < hull_count; i++) {
        const Face *faces = face_cells[hull[i]].faces;
        const int a = union_find_root(parents, faces[0].cell), b = union_find_root(parents, faces[1].cell);
        const bool first = vector_distance(mesh->dim, bounds[a].low, bounds[a].high) <
                           vector_distance(mesh->dim, bounds[b].low, bounds[b].high);
        inside[first ? a : b] |= a != b;
    }
    for (int cell = 0; cell < mesh->cell_count; cell++)
        inside[cell] = inside[union_find_root(parents, cell)];
    free(bounds);
    free(hull);
    free(parents);
}

/* Returns whether there is any thin wall. */
static bool mark_thin_walls(const Mesh *mesh, FaceCells *face_cells, const int *node_sides,
                            const int *entities, const Case *setup, const bool *inside)
{
    bool any = false;
    for (int n = 0; n < mesh->node_count; n++) {
        const int a = face_cells[n].faces[0].cell, b = face_cells[n].faces[1].cell, side = node_sides[n];
        if (face_cells[n].count < 2 || inside[a] || inside[b] || !sides_is_labelled(mesh, side))
            continue;
        face_cells[n].is_thin_wall =
            entities[a] == entities[b] || (setup && sides_is_named(setup, mesh, side));
        any |= face_cells[n].is_thin_wall;
    }
    return any;
}

/* Joins the entries of mesh->cells by which two cells refer to each node of the face between them. */
static void join_face_entries(const Mesh *mesh, const Face faces[2], int *parents)
{
    const int width = element_nodes(mesh->dim);
    for (int i = 0; i < element_nodes(mesh->dim - 1); i++)
        for (int j = 0; j < element_nodes(mesh->dim - 1); j++)
            if (mesh_face_node(mesh, &faces[0], i) == mesh_face_node(mesh, &faces[1], j))
                union_find_join(parents, faces[0].cell * width + element_face_node(faces[0].face, i),
                                faces[1].cell * width + element_face_node(faces[1].face, j));
}

/* Gives each node of a thin wall a copy for each group of its cells that are joined by other faces. Returns
 * a copy of mesh->cells that uses the new nodes, which the caller frees. */
static int *slit_thin_walls(Mesh *mesh, const FaceCells *face_cells, const bool *inside)
{
    const int entries = mesh->cell_count * element_nodes(mesh->dim), count = mesh->node_count;
    int *parents = union_find_new(entries), copies = 0;
    bool *on_wall = NEW(bool, count);
    for (const FaceCells *shared = face_cells; shared < face_cells + count; shared++) {
        for (int i = 0; i < element_nodes(mesh->dim - 1) && shared->is_thin_wall; i++)
            on_wall[mesh_face_node(mesh, shared->faces, i)] = true;
        if (shared->count == 2 && !shared->is_thin_wall && !inside[shared->faces[0].cell] &&
            !inside[shared->faces[1].cell])
            join_face_entries(mesh, shared->faces, parents);
    }
    for (int i = 0; i < entries; i++)
        copies += on_wall[mesh->cells[i]] && parents[i] == i;
    mesh->nodes = RESIZE(double, mesh->nodes, (long)(count + copies) * mesh->dim);
    int *slit_cells = COPY(int, mesh->cells, entries);
    for (int i = 0; i < entries; i++) {
        if (!on_wall[mesh->cells[i]])
            continue;
        if (parents[i] == i) {
            slit_cells[i] = mesh->node_count++;
            vector_copy(mesh->dim, mesh_node(mesh, mesh->cells[i]), mesh_node(mesh, slit_cells[i]));
        }
        slit_cells[i] = slit_cells[union_find_root(parents, i)];
    }
    free(on_wall);
    free(parents);
    return slit_cells;
}

/* Lists as boundary faces the thin walls, and the faces with fluid on one side only. Keeps the rows of
 * `cells` that are not inside a body as the mesh's cells. */
static void keep_fluid_cells(Mesh *mesh, const FaceCells *face_cells, const int *node_sides,
                             const bool *inside, const int *cells)
{
    const int width = element_nodes(mesh->dim), unnamed = sides_find_or_add(mesh, "");
    int kept = 0;
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        if (inside[cell])
            continue;
        for (int face = 0; face < 2 * mesh->dim; face++) {
            const int node = face_centre_node(mesh, cell, face), side = node_sides[node];
            const FaceCells *shared = &face_cells[node];
            if (shared->count == 1 || shared->is_thin_wall || inside[shared->faces[0].cell] ||
                inside[shared->faces[1].cell])
                APPEND(mesh->faces, mesh->face_count, (Face){kept, face, side < 0 ? unnamed : side});
        }
        memmove(mesh->cells + (long)kept++ * width, cells + (long)cell * width, (size_t)width * sizeof(int));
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

bool connectivity_find_boundary(Mesh *mesh, const int *node_sides, const int *entities, const Case *setup,
                                Error *error)
{
    FaceCells *face_cells = NEW(FaceCells, mesh->node_count);
    bool *inside = NEW(bool, mesh->cell_count);
    const bool ok = find_face_cells(mesh, entities, face_cells, error);
    if (ok && setup && setup->body_count)
        mark_body_cells(mesh, face_cells, node_sides, setup, inside);
    if (ok) {
        int *slit_cells = mark_thin_walls(mesh, face_cells, node_sides, entities, setup, inside)
                              ? slit_thin_walls(mesh, face_cells, inside)
                              : NULL;
        keep_fluid_cells(mesh, face_cells, node_sides, inside, slit_cells ? slit_cells : mesh->cells);
        free(slit_cells);
        renumber_nodes(mesh);
        sides_compact(mesh);
    }
    free(inside);
    free(face_cells);
    return ok;
}
