/* Fits a boundary layer mesh to each body, has Gmsh mesh the rest of the volume, labels the faces, adds the
 * layers' cells and smooths the result. Of several attempts, the best is kept. */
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

enum { LAYERS = 2, SMOOTHING_SWEEPS = 8, ATTEMPTS = 4 };

/* A mesh whose least scaled Jacobian reaches this is accepted without further attempts. */
static const double ACCEPTED_QUALITY = 0.1;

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

/* The side of the face whose middle is x: a floating body's hull, or the nearest side of the container. */
static int side_at(const Case *setup, const Mesh *container, const BoundaryLayer *boundary_layers,
                   const double x[3], Mesh *labels)
{
    for (int body = 0; body < setup->body_count; body++)
        if (is_on_floating_hull(&boundary_layers[body], x))
            return sides_with_name(labels, -1, setup->bodies[body].name);
    return clearance_nearest_side(container, x);
}

/* Replaces the sides that tetrahedra_fill gave with labelled ones. The faces of each of Gmsh's surfaces are
 * consecutive, so only the first of them is looked up. */
static void label_faces(const Case *setup, const Mesh *container, const BoundaryLayer *boundary_layers,
                        RawMesh *raw)
{
    sides_copy(&raw->labels, container);
    int surface = -1, side = -1;
    for (RawElement *element = raw->elements; element < raw->elements + raw->element_count; element++) {
        if (element->type->dim != 2)
            continue;
        const double *middle = raw->nodes[raw->connectivity[element->offset + element->node_count - 1]].x;
        if (element->side != surface)
            side =
                element->side <= LAYER_OUTER_SIDE
                    ? sides_with_name(&raw->labels, -1, setup->bodies[LAYER_OUTER_SIDE - element->side].name)
                    : side_at(setup, container, boundary_layers, middle, &raw->labels);
        surface = element->side;
        element->side = side;
    }
}

/* Replaces the mesh by one that includes the boundary layer meshes. Their cells come first, and
 * *boundary_layer_cells counts them. */
static bool add_boundary_layers(const Case *setup, const BoundaryLayer *boundary_layers, Mesh *mesh,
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
    /* The layers are an entity of their own, so that their outer faces are not taken for thin walls. */
    for (int e = 0; e < raw.element_count; e++) {
        raw.elements[e].entity = 1;
        *boundary_layer_cells += raw.elements[e].type->dim == 3;
    }
    raw_mesh_add_cells(&raw, mesh);
    mesh_release(mesh);
    ok = ok && convert_to_q2(&raw, NULL, mesh, error);
    raw_mesh_free(&raw);
    return ok;
}

typedef struct {
    const Case *setup;
    const char *path;
    const Mesh *container;
    const BoundaryLayer *boundary_layers;
    double far;
} VolumeRegion;

/* Each attempt asks for slightly smaller tetrahedra, which gives an entirely different mesh. */
static bool attempt_volume_mesh(const void *data, int attempt, Mesh *mesh, Error *error)
{
    const VolumeRegion *region = data;
    const Case *setup = region->setup;
    RawMesh raw;
    bool ok = tetrahedra_fill(setup, region->path, region->boundary_layers, region->far, 1 - 0.05 * attempt,
                              &raw, error);
    if (ok)
        label_faces(setup, region->container, region->boundary_layers, &raw);
    ok = ok && convert_to_q2(&raw, setup, mesh, error);
    raw_mesh_free(&raw);
    for (int body = 0; ok && body < setup->body_count; body++)
        if (sides_lack_body(mesh, &setup->bodies[body]))
            return fail_input(
                error,
                "Gmsh did not mesh round '%s'; leave the volume's mesh to it, with no Transfinite or Layers",
                setup->bodies[body].name);
    int boundary_layer_cells = 0;
    ok = ok && add_boundary_layers(setup, region->boundary_layers, mesh, &boundary_layer_cells, error);
    if (ok)
        smooth_mesh(mesh, boundary_layer_cells, SMOOTHING_SWEEPS);
    return ok;
}

bool volume_mesh_subtract_bodies(const Case *setup, const char *path, const Mesh *container, Mesh *mesh,
                                 Error *error)
{
    const double volume = mesh_volume(container);
    const double far = setup->mesh.size > 0 ? setup->mesh.size
                       : path               ? INFINITY
                                            : cbrt(volume / container->cell_count);
    BoundaryLayer *boundary_layers = NEW(BoundaryLayer, setup->body_count);
    bool ok = check_cell_count(ldexp(volume / pow(far, 3), 3 * setup->mesh.refine), error);
    for (int body = 0; ok && body < setup->body_count; body++)
        if (sides_lack_body(container, &setup->bodies[body]))
            ok = boundary_layer_make(&boundary_layers[body], &setup->bodies[body], far, error);
    ok = ok && clearance_fit_layers(setup, container, boundary_layers, error) &&
         best_mesh(attempt_volume_mesh, &(VolumeRegion){setup, path, container, boundary_layers, far},
                   ATTEMPTS, ACCEPTED_QUALITY, mesh, error);
    for (int body = 0; body < setup->body_count; body++)
        size_field_free(&boundary_layers[body].gap_sizes);
    free(boundary_layers);
    return ok;
}
