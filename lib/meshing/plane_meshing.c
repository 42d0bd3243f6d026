#include "meshing/plane_meshing.h"

#include "base/memory.h"
#include "base/vector.h"
#include "gmsh/best_mesh.h"
#include "mesh/smoothing.h"
#include "meshing/body_subtraction.h"
#include "meshing/boundary_division.h"
#include "meshing/gap_refinement.h"
#include "meshing/quad_meshing.h"
#include "rawmesh/physical_groups.h"
#include "rawmesh/q2_conversion.h"

enum { SWEEPS = 8 };

/* A mesh whose least scaled Jacobian is this is taken, without a try at a better one. */
static const double GOOD = 0.4;
/* If there is no sound one, faces in gaps and bends are made this much shorter. */
static const double LAST_RESORT = 0.25;
/* Cells within this share of the largest size are only its scatter. */
static const double SCATTER = 0.75;

static const struct {
    bool rings;
    TriangleAlgorithm paving;
} ways[] = {{true, TRIANGLES_FRONTAL},
            {true, TRIANGLES_DELAUNAY},
            {false, TRIANGLES_FRONTAL},
            {false, TRIANGLES_ADAPT}};

typedef struct {
    const RegionBoundary *border;
    const SizeField *sizes;
} Plan;

static bool try_mesh(const void *data, int attempt, Mesh *mesh, Error *error)
{
    const Plan *plan = data;
    Front front;
    RawMesh raw;
    front_of_border(&front, plan->border, &raw);
    const int faces = raw.element_count;
    if (ways[attempt].rings)
        front_add_rings(&front, plan->sizes->far, &raw);
    const int ring_cells = raw.element_count - faces;
    const bool ok = mesh_with_quads(&front, plan->sizes, ways[attempt].paving, &raw, error) &&
                    convert_to_q2(&raw, NULL, mesh, error);
    if (ok)
        smooth_mesh(mesh, ring_cells, SWEEPS);
    front_free(&front);
    raw_mesh_free(&raw);
    return ok &&
           (mesh->face_count == faces || fail_as(error, FAILURE_MESHING, "Gmsh left a hole in the region"));
}

static double expected_cells(const RegionBoundary *border, const SizeField *sizes)
{
    double count = region_boundary_area(border) / (sizes->far * sizes->far);
    for (int s = 0; s < border->count; s++) {
        const BoundaryCurve *stretch = &border->stretches[s];
        count += outline_length(&stretch->curve) / sizes->far +
                 stretch->faces.count / size_field_growth(stretch->faces.count + 1);
    }
    return count;
}

bool plane_mesh(RegionBoundary *border, SizeField *sizes, Mesh *mesh, Error *error)
{
    *mesh = (Mesh){0};
    if (!check_cell_count(expected_cells(border, sizes), error))
        return false;
    refine_narrow_gaps(border, 1);
    add_boundary_size_sources(border, sizes);
    divide_boundary(border, sizes);
    add_boundary_size_sources(border, sizes);
    const Plan plan = {border, sizes};
    if (best_mesh(try_mesh, &plan, COUNT_OF(ways), GOOD, mesh, error))
        return true;
    refine_narrow_gaps(border, LAST_RESORT);
    add_boundary_size_sources(border, sizes);
    return best_mesh(try_mesh, &plan, COUNT_OF(ways), GOOD, mesh, error);
}

SizeField plane_size_field(const double *rows, int count, double factor, double far)
{
    SizeField sizes = {.far = far};
    for (long k = 0; k < count && far == 0; k++)
        sizes.far = fmax(sizes.far, factor * rows[3 * k + 2]);
    for (long k = 0; k < count; k++)
        if (factor * rows[3 * k + 2] < SCATTER * sizes.far)
            size_field_add(&sizes, 2, rows + 3 * k, factor * rows[3 * k + 2], STEEPEST_GROWTH);
    return sizes;
}

/* Halving puts new nodes on the old faces, which are only near the true curves. */
static void snap_to_border(const RegionBoundary *border, Mesh *mesh)
{
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        double *node = mesh_node(mesh, mesh_face_node(mesh, face, 1)), best[2] = {node[0], node[1]};
        double least = INFINITY;
        for (int s = 0; s < border->count; s++) {
            const BoundaryCurve *stretch = &border->stretches[s];
            double point[2];
            outline_point(&stretch->curve, outline_nearest(&stretch->curve, node, 0), point);
            if (vector_distance(2, point, node) < least) {
                least = vector_distance(2, point, node);
                vector_copy(2, point, best);
            }
        }
        vector_copy(2, best, node);
    }
}

bool plane_mesh_subtract_bodies(const Case *setup, const Mesh *whole, int halvings, Mesh *mesh, Error *error)
{
    RegionBoundary border;
    region_boundary_of_mesh(&border, setup, whole, false);
    double *rows = size_field_of_cells(whole);
    SizeField sizes = plane_size_field(rows, whole->cell_count, ldexp(1, halvings), setup->mesh.size);
    bool ok = true;
    for (int body = 0; ok && body < setup->body_count; body++)
        if (sides_lack_body(whole, &setup->bodies[body]))
            ok = subtract_body(&border, setup, body, sizes.far, error);
    const int refine = setup->mesh.refine;
    ok = ok && check_cell_count(ldexp(expected_cells(&border, &sizes), 2 * refine), error) &&
         plane_mesh(&border, &sizes, mesh, error);
    for (int level = 0; ok && level < refine; level++)
        if ((ok = refine_uniformly(mesh, error)))
            snap_to_border(&border, mesh);
    size_field_free(&sizes);
    region_boundary_free(&border);
    free(rows);
    return ok;
}
