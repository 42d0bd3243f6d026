#include "meshing/region.h"

#include "base/memory.h"
#include "base/vector.h"
#include "gmsh/attempt.h"
#include "mesh/smooth.h"
#include "meshing/cut.h"
#include "meshing/divide.h"
#include "meshing/narrow.h"
#include "meshing/pave.h"
#include "sketch/sides.h"
#include "sketch/weave.h"

enum { SWEEPS = 8 };

/* A mesh whose least scaled Jacobian is this is taken, without a try at a better one. */
static const double GOOD = 0.4;
/* If there is no sound one, faces in gaps and bends are made this much shorter. */
static const double LAST_RESORT = 0.25;
/* Cells within this share of the largest size are only its scatter. */
static const double SCATTER = 0.75;

static const struct {
    bool rings;
    Paving paving;
} ways[] = {{true, PAVE_FRONTAL}, {true, PAVE_DELAUNAY}, {false, PAVE_FRONTAL}, {false, PAVE_ADAPT}};

typedef struct {
    const Border *border;
    const Sizes *sizes;
} Plan;

static bool try_mesh(const void *data, int attempt, Mesh *mesh, Error *error)
{
    const Plan *plan = data;
    Front front;
    Sketch sketch;
    front_of_border(&front, plan->border, &sketch);
    const int faces = sketch.piece_count;
    if (ways[attempt].rings)
        front_add_rings(&front, plan->sizes->far, &sketch);
    const int ring_cells = sketch.piece_count - faces;
    const bool ok =
        pave(&front, plan->sizes, ways[attempt].paving, &sketch, error) && weave(&sketch, NULL, mesh, error);
    if (ok)
        smooth_mesh(mesh, ring_cells, SWEEPS);
    front_free(&front);
    sketch_free(&sketch);
    return ok && (mesh->face_count == faces || fail_compute(error, "Gmsh left a hole in the region"));
}

static double expected_cells(const Border *border, const Sizes *sizes)
{
    double count = border_area(border) / (sizes->far * sizes->far);
    for (int s = 0; s < border->count; s++) {
        const Stretch *stretch = &border->stretches[s];
        count += outline_length(&stretch->curve) / sizes->far +
                 stretch->faces.count / sizes_growth(stretch->faces.count + 1);
    }
    return count;
}

bool region_mesh(Border *border, Sizes *sizes, Mesh *mesh, Error *error)
{
    *mesh = (Mesh){0};
    if (!check_cell_count(expected_cells(border, sizes), error))
        return false;
    narrow_halve(border, 1);
    divide_sources(border, sizes);
    divide_border(border, sizes);
    divide_sources(border, sizes);
    const Plan plan = {border, sizes};
    if (best_attempt(try_mesh, &plan, COUNT_OF(ways), GOOD, mesh, error))
        return true;
    narrow_halve(border, LAST_RESORT);
    divide_sources(border, sizes);
    return best_attempt(try_mesh, &plan, COUNT_OF(ways), GOOD, mesh, error);
}

Sizes region_sizes(const double *rows, int count, double factor, double far)
{
    Sizes sizes = {.far = far};
    for (long k = 0; k < count && far == 0; k++)
        sizes.far = fmax(sizes.far, factor * rows[3 * k + 2]);
    for (long k = 0; k < count; k++)
        if (factor * rows[3 * k + 2] < SCATTER * sizes.far)
            sizes_add(&sizes, 2, rows + 3 * k, factor * rows[3 * k + 2], STEEPEST_GROWTH);
    return sizes;
}

/* Halving puts new nodes on the old faces, which are only near the true curves. */
static void snap_to_border(const Border *border, Mesh *mesh)
{
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        double *node = mesh_node(mesh, mesh_face_node(mesh, face, 1)), best[2] = {node[0], node[1]};
        double least = INFINITY;
        for (int s = 0; s < border->count; s++) {
            const Stretch *stretch = &border->stretches[s];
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

bool region_cut(const Case *setup, const Mesh *whole, int halvings, Mesh *mesh, Error *error)
{
    Border border;
    border_of_mesh(&border, setup, whole, false);
    double *rows = sizes_of_cells(whole);
    Sizes sizes = region_sizes(rows, whole->cell_count, ldexp(1, halvings), setup->mesh.size);
    bool ok = true;
    for (int body = 0; ok && body < setup->body_count; body++)
        if (sides_lack_body(whole, &setup->bodies[body]))
            ok = cut_body(&border, setup, body, sizes.far, error);
    const int refine = setup->mesh.refine;
    ok = ok && check_cell_count(ldexp(expected_cells(&border, &sizes), 2 * refine), error) &&
         region_mesh(&border, &sizes, mesh, error);
    for (int level = 0; ok && level < refine; level++)
        if ((ok = weave_finer(mesh, error)))
            snap_to_border(&border, mesh);
    sizes_free(&sizes);
    border_free(&border);
    free(rows);
    return ok;
}
