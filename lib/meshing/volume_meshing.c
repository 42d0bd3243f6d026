#include "meshing/volume_meshing.h"

#include "base/memory.h"
#include "base/vector.h"
#include "case/shape_geometry.h"
#include "gmsh/best_mesh.h"
#include "mesh/geometry.h"
#include "mesh/smoothing.h"
#include "meshing/clearance.h"
#include "meshing/tetrahedra.h"
#include "rawmesh/physical_groups.h"
#include "rawmesh/q2_conversion.h"

#include <math.h>

enum { LAYERS = 2, SWEEPS = 8, ATTEMPTS = 4 };

/* A mesh whose least scaled Jacobian is this is taken, without a try at a better one. */
static const double GOOD = 0.1;

/* Gmsh cuts a floating body, which has no boundary layer mesh, from the container along its true hull. */
static bool is_on_floating_hull(const BoundaryLayer *boundary_layer, const double x[3])
{
    if (!boundary_layer->body || boundary_layer->thickness > 0)
        return false;
    double local[3];
    pose_to_body(3, boundary_layer->pose, x, local);
    ClosestPoint closest;
    Error ignored;
    return shape_closest_point(&boundary_layer->body->shape, 3, local, &closest, &ignored) &&
           fabs(closest.distance) < 1e-5 * fabs(vector_dot(3, closest.point, closest.normal));
}

/* The side for a face with that middle: a floating hull's, or the container's. */
static int side_at(const Case *setup, const Mesh *whole, const BoundaryLayer *boundary_layers,
                   const double x[3], Mesh *labels)
{
    for (int body = 0; body < setup->body_count; body++)
        if (is_on_floating_hull(&boundary_layers[body], x))
            return sides_with_name(labels, -1, setup->bodies[body].name);
    return clearance_nearest_side(whole, x);
}

/* The faces of one surface come together, and all have the side of the first. */
static void label_faces(const Case *setup, const Mesh *whole, const BoundaryLayer *boundary_layers,
                        RawMesh *raw)
{
    sides_copy(&raw->labels, whole);
    int surface = -1, side = -1;
    for (RawElement *piece = raw->elements; piece < raw->elements + raw->element_count; piece++) {
        if (piece->type->dim != 2)
            continue;
        const double *middle = raw->nodes[raw->connectivity[piece->offset + piece->node_count - 1]].x;
        if (piece->side != surface)
            side = piece->side <= LAYER_OUTER_SIDE
                       ? sides_with_name(&raw->labels, -1, setup->bodies[LAYER_OUTER_SIDE - piece->side].name)
                       : side_at(setup, whole, boundary_layers, middle, &raw->labels);
        surface = piece->side;
        piece->side = side;
    }
}

/* The husks' cells come first in the new mesh, and *boundary_layer_cells counts them. */
static bool add_husks(const Case *setup, const BoundaryLayer *boundary_layers, Mesh *mesh,
                      int *boundary_layer_cells, Error *error)
{
    RawMesh raw = {0};
    raw_mesh_add_nodes(&raw, mesh);
    bool ok = true;
    for (int side = 0; ok && side < mesh->side_count; side++) {
        const int body = sides_body(setup, mesh, side);
        if (body >= 0 && boundary_layers[body].thickness > 0)
            ok = boundary_layer_add_cells(&boundary_layers[body], mesh, side, LAYERS << setup->mesh.refine,
                                          &raw, error);
    }
    for (int p = 0; p < raw.element_count; p++)
        *boundary_layer_cells += raw.elements[p].type->dim == 3;
    raw_mesh_add_cells(&raw, mesh);
    mesh_release(mesh);
    ok = ok && convert_to_q2(&raw, NULL, mesh, error);
    raw_mesh_free(&raw);
    return ok;
}

typedef struct {
    const Case *setup;
    const char *path;
    const Mesh *whole;
    const BoundaryLayer *boundary_layers;
    double far;
} Plan;

/* Each attempt has slightly smaller tetrahedra, and so quite other ones. */
static bool try_mesh(const void *data, int attempt, Mesh *mesh, Error *error)
{
    const Plan *plan = data;
    const Case *setup = plan->setup;
    RawMesh raw;
    bool ok =
        tetrahedra_fill(setup, plan->path, plan->boundary_layers, plan->far, 1 - 0.05 * attempt, &raw, error);
    if (ok)
        label_faces(setup, plan->whole, plan->boundary_layers, &raw);
    ok = ok && convert_to_q2(&raw, setup, mesh, error);
    raw_mesh_free(&raw);
    for (int body = 0; ok && body < setup->body_count; body++)
        if (sides_lack_body(mesh, &setup->bodies[body]))
            return fail_input(
                error,
                "Gmsh did not mesh round '%s'; leave the volume's mesh to it, with no Transfinite or Layers",
                setup->bodies[body].name);
    int boundary_layer_cells = 0;
    ok = ok && add_husks(setup, plan->boundary_layers, mesh, &boundary_layer_cells, error);
    if (ok)
        smooth_mesh(mesh, boundary_layer_cells, SWEEPS);
    return ok;
}

bool volume_mesh_subtract_bodies(const Case *setup, const char *path, const Mesh *whole, Mesh *mesh,
                                 Error *error)
{
    const double volume = mesh_volume(whole);
    const double far = setup->mesh.size > 0 ? setup->mesh.size
                       : path               ? INFINITY
                                            : cbrt(volume / whole->cell_count);
    BoundaryLayer *boundary_layers = NEW(BoundaryLayer, setup->body_count);
    bool ok = check_cell_count(ldexp(volume / pow(far, 3), 3 * setup->mesh.refine), error);
    for (int body = 0; ok && body < setup->body_count; body++)
        if (sides_lack_body(whole, &setup->bodies[body]))
            ok = boundary_layer_make(&boundary_layers[body], &setup->bodies[body], far, error);
    ok = ok && clearance_fit_layers(setup, whole, boundary_layers, error) &&
         best_mesh(try_mesh, &(Plan){setup, path, whole, boundary_layers, far}, ATTEMPTS, GOOD, mesh, error);
    for (int body = 0; body < setup->body_count; body++)
        size_field_free(&boundary_layers[body].tight);
    free(boundary_layers);
    return ok;
}
