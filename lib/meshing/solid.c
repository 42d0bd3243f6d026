#include "meshing/solid.h"

#include "base/memory.h"
#include "gmsh/attempt.h"
#include "mesh/geometry.h"
#include "mesh/smooth.h"
#include "meshing/room.h"
#include "meshing/tetrahedra.h"
#include "sketch/sides.h"
#include "sketch/weave.h"

#include <math.h>

enum { LAYERS = 2, SWEEPS = 8, ATTEMPTS = 4 };

/* A mesh whose least scaled Jacobian is this is taken, without a try at a better one. */
static const double GOOD = 0.1;

/* The side for a face with that middle: a floating hull's, or the container's. */
static int side_at(const Case *setup, const Mesh *whole, const Husk *husks, const double x[3], Mesh *labels)
{
    for (int body = 0; body < setup->body_count; body++)
        if (husks[body].body && fabs(husk_depth(&husks[body], x) - 1) < 1e-5)
            return sides_with_name(labels, -1, setup->bodies[body].name);
    return room_nearest_side(whole, x);
}

/* The faces of one surface come together, and all have the side of the first. */
static void label_faces(const Case *setup, const Mesh *whole, const Husk *husks, Sketch *sketch)
{
    sides_copy(&sketch->labels, whole);
    int surface = -1, side = -1;
    for (Piece *piece = sketch->pieces; piece < sketch->pieces + sketch->piece_count; piece++) {
        if (piece->form->dim != 2)
            continue;
        const double *middle = sketch->spots[sketch->links[piece->first + piece->node_count - 1]].x;
        if (piece->side != surface)
            side = piece->side <= HUSK_SIDE
                       ? sides_with_name(&sketch->labels, -1, setup->bodies[HUSK_SIDE - piece->side].name)
                       : side_at(setup, whole, husks, middle, &sketch->labels);
        surface = piece->side;
        piece->side = side;
    }
}

/* The husks' cells come first in the new mesh, and *husk_cells counts them. */
static bool add_husks(const Case *setup, const Husk *husks, Mesh *mesh, int *husk_cells, Error *error)
{
    Sketch sketch = {0};
    sketch_add_nodes(&sketch, mesh);
    bool ok = true;
    for (int side = 0; ok && side < mesh->side_count; side++) {
        const int body = sides_body(setup, mesh, side);
        if (body >= 0 && husks[body].thickness > 0)
            ok = husk_fill(&husks[body], mesh, side, LAYERS << setup->mesh.refine, &sketch, error);
    }
    for (int p = 0; p < sketch.piece_count; p++)
        *husk_cells += sketch.pieces[p].form->dim == 3;
    sketch_add_cells(&sketch, mesh);
    mesh_release(mesh);
    ok = ok && weave(&sketch, NULL, mesh, error);
    sketch_free(&sketch);
    return ok;
}

typedef struct {
    const Case *setup;
    const char *path;
    const Mesh *whole;
    const Husk *husks;
    double far;
} Plan;

/* Each attempt has slightly smaller tetrahedra, and so quite other ones. */
static bool try_mesh(const void *data, int attempt, Mesh *mesh, Error *error)
{
    const Plan *plan = data;
    const Case *setup = plan->setup;
    Sketch sketch;
    bool ok = tetrahedra_fill(setup, plan->path, plan->husks, plan->far, 1 - 0.05 * attempt, &sketch, error);
    if (ok)
        label_faces(setup, plan->whole, plan->husks, &sketch);
    ok = ok && weave(&sketch, setup, mesh, error);
    sketch_free(&sketch);
    for (int body = 0; ok && body < setup->body_count; body++)
        if (sides_lack_body(mesh, &setup->bodies[body]))
            return fail_input(
                error,
                "Gmsh did not mesh round '%s'; leave the volume's mesh to it, with no Transfinite or Layers",
                setup->bodies[body].name);
    int husk_cells = 0;
    ok = ok && add_husks(setup, plan->husks, mesh, &husk_cells, error);
    if (ok)
        smooth_mesh(mesh, husk_cells, SWEEPS);
    return ok;
}

bool solid_cut(const Case *setup, const char *path, const Mesh *whole, Mesh *mesh, Error *error)
{
    const double volume = mesh_volume(whole);
    const double far = setup->mesh.size > 0 ? setup->mesh.size
                       : path               ? INFINITY
                                            : cbrt(volume / whole->cell_count);
    Husk *husks = NEW(Husk, setup->body_count);
    bool ok = check_cell_count(ldexp(volume / pow(far, 3), 3 * setup->mesh.refine), error);
    for (int body = 0; ok && body < setup->body_count; body++)
        if (sides_lack_body(whole, &setup->bodies[body]))
            ok = husk_make(&husks[body], &setup->bodies[body], far, error);
    ok = ok && room_fit(setup, whole, husks, error) &&
         best_attempt(try_mesh, &(Plan){setup, path, whole, husks, far}, ATTEMPTS, GOOD, mesh, error);
    for (int body = 0; body < setup->body_count; body++)
        sizes_free(&husks[body].tight);
    free(husks);
    return ok;
}
