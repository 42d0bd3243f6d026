/* Tries several strategies, with and without boundary layer meshes and with the lattice mesher or else Gmsh's
 * algorithms. Each result is smoothed, and the best is kept. */
#include "meshing/plane_meshing.h"

#include "base/memory.h"
#include "base/vector.h"
#include "gmsh/best_mesh.h"
#include "mesh/quality.h"
#include "mesh/smoothing.h"
#include "meshing/body_subtraction.h"
#include "meshing/boundary_division.h"
#include "meshing/gap_refinement.h"
#include "meshing/hull_alignment.h"
#include "meshing/quad_meshing.h"
#include "rawmesh/physical_groups.h"
#include "rawmesh/q2_conversion.h"

enum { SMOOTHING_SWEEPS = 8 };

/* A mesh whose least scaled Jacobian reaches this is accepted without further attempts. */
static const double ACCEPTED_QUALITY = 0.4;
/* Gmsh is tried only below this. A low quality is mostly forced by a narrow gap or a sharp corner, where Gmsh
 * does no better. */
static const double LEAST_LATTICE_QUALITY = 0.1;
/* If no attempt gives a valid mesh, the limits on faces in gaps and bends are multiplied by this. */
static const double FALLBACK_LENGTH_FACTOR = 0.25;
/* A cell that is at least this fraction of the largest size is not taken as a sign of local refinement. */
static const double UNIFORM_FRACTION = 0.75;

static const struct {
    bool boundary_layers;
    TriangleAlgorithm algorithm;
} STRATEGIES[] = {{true, TRIANGLES_LATTICE},  {false, TRIANGLES_LATTICE}, {true, TRIANGLES_FRONTAL},
                  {true, TRIANGLES_DELAUNAY}, {false, TRIANGLES_FRONTAL}, {false, TRIANGLES_ADAPT}};

enum { LATTICE_STRATEGIES = 2 };

typedef struct {
    const RegionBoundary *boundary;
    const SizeField *sizes;
} PlaneRegion;

static bool attempt_plane_mesh(const void *data, int attempt, Mesh *mesh, Error *error)
{
    const PlaneRegion *region = data;
    Front front;
    RawMesh raw;
    front_of_boundary(&front, region->boundary, &raw);
    const int faces = raw.element_count;
    /* Layers leave less than half of each gap for the other cells, so among grains they are tried second. */
    if (STRATEGIES[attempt].boundary_layers != region->boundary->granular)
        front_add_boundary_layers(&front, region->sizes->far, &raw);
    const int layer_cells = raw.element_count - faces;
    const bool ok = mesh_with_quads(&front, region->sizes, STRATEGIES[attempt].algorithm, &raw, error) &&
                    convert_to_q2(&raw, NULL, mesh, error);
    if (ok)
        smooth_mesh(mesh, layer_cells, SMOOTHING_SWEEPS);
    front_free(&front);
    raw_mesh_free(&raw);
    return ok &&
           (mesh->face_count == faces || fail_as(error, FAILURE_MESHING, "Gmsh left a hole in the region"));
}

/* A rough count, to refuse a huge mesh before it is made: the cells of the largest size that fill the area,
 * those along the boundary, and those that grow away from each curve's faces. */
static double expected_cells(const RegionBoundary *boundary, const SizeField *sizes)
{
    double count = region_boundary_area(boundary) / (sizes->far * sizes->far);
    for (int s = 0; s < boundary->count; s++) {
        const BoundaryCurve *part = &boundary->curves[s];
        count += outline_length(&part->curve) / sizes->far +
                 part->faces.count / size_field_growth(part->faces.count + 1);
    }
    return count;
}

/* The faces that exist already set the sizes by which the other curves are divided, and then all the faces
 * set the sizes of the cells. */
bool plane_mesh(RegionBoundary *boundary, SizeField *sizes, Mesh *mesh, Error *error)
{
    *mesh = (Mesh){0};
    if (!check_cell_count(expected_cells(boundary, sizes), error))
        return false;
    if (boundary->granular)
        align_hulls(boundary);
    refine_narrow_gaps(boundary, 1);
    add_boundary_size_sources(boundary, sizes);
    divide_boundary(boundary, sizes);
    add_boundary_size_sources(boundary, sizes);
    const double accepted = boundary->granular ? LEAST_LATTICE_QUALITY : ACCEPTED_QUALITY;
    const PlaneRegion region = {boundary, sizes};
    if (best_mesh(attempt_plane_mesh, &region, LATTICE_STRATEGIES, accepted, mesh, error) &&
        (boundary->granular || mesh_quality(mesh).jacobian >= LEAST_LATTICE_QUALITY))
        return true;
    mesh_release(mesh);
    if (best_mesh(attempt_plane_mesh, &region, COUNT_OF(STRATEGIES), accepted, mesh, error))
        return true;
    refine_narrow_gaps(boundary, FALLBACK_LENGTH_FACTOR);
    add_boundary_size_sources(boundary, sizes);
    return best_mesh(attempt_plane_mesh, &region, COUNT_OF(STRATEGIES), accepted, mesh, error);
}

SizeField plane_size_field(const double *rows, int count, double factor, double far)
{
    SizeField sizes = {.far = far};
    for (long k = 0; k < count && far == 0; k++)
        sizes.far = fmax(sizes.far, factor * rows[3 * k + 2]);
    for (long k = 0; k < count; k++)
        if (factor * rows[3 * k + 2] < UNIFORM_FRACTION * sizes.far)
            size_field_add(&sizes, 2, rows + 3 * k, factor * rows[3 * k + 2], MAX_SIZE_GROWTH);
    return sizes;
}

/* Uniform refinement puts new nodes on the old quadratic faces, which only approximate the true curves. This
 * projects them on to the curves. */
static void snap_to_boundary(const RegionBoundary *boundary, Mesh *mesh)
{
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        double *node = mesh_node(mesh, mesh_face_node(mesh, face, 1)), best[2] = {node[0], node[1]};
        double least = INFINITY;
        for (int s = 0; s < boundary->count; s++) {
            const BoundaryCurve *part = &boundary->curves[s];
            double point[2];
            outline_point(&part->curve, outline_nearest(&part->curve, node, 0), point);
            if (vector_distance(2, point, node) < least) {
                least = vector_distance(2, point, node);
                vector_copy(2, point, best);
            }
        }
        vector_copy(2, best, node);
    }
}

bool plane_mesh_subtract_bodies(const Case *setup, const Mesh *container, int halvings, Mesh *mesh,
                                Error *error)
{
    RegionBoundary boundary;
    region_boundary_of_mesh(&boundary, setup, container, false);
    double *rows = size_field_of_cells(container);
    SizeField sizes = plane_size_field(rows, container->cell_count, ldexp(1, halvings), setup->mesh.size);
    bool ok = true;
    for (int body = 0; ok && body < setup->body_count; body++)
        if (sides_lack_body(container, &setup->bodies[body]))
            ok = subtract_body(&boundary, setup, body, sizes.far, error);
    const int refine = setup->mesh.refine;
    ok = ok && check_cell_count(ldexp(expected_cells(&boundary, &sizes), 2 * refine), error) &&
         plane_mesh(&boundary, &sizes, mesh, error);
    for (int level = 0; ok && level < refine; level++)
        if ((ok = refine_uniformly(mesh, error)))
            snap_to_boundary(&boundary, mesh);
    size_field_free(&sizes);
    region_boundary_free(&boundary);
    free(rows);
    return ok;
}
