/* Runs the attempts in order, and compares their meshes by the least scaled Jacobian. */
#include "gmsh/best_mesh.h"

#include "mesh/geometry.h"
#include "mesh/owned_mesh.h"
#include "mesh/quality.h"

/* The earlier ways are better in other respects, so a later mesh must have this many times the quality. */
static const double REQUIRED_IMPROVEMENT = 1.2;

bool best_mesh(MeshAttempt *make, const void *context, int attempts, double accepted_quality, Mesh *mesh,
               Error *error)
{
    *mesh = (Mesh){0};
    double best = 0;
    bool give_up = false;
    for (int k = 0; k < attempts && best < accepted_quality && !give_up; k++) {
        Mesh trial = {0};
        const bool valid = make(context, k, &trial, error) && mesh_check_cells(&trial, error);
        const double quality = valid ? mesh_quality(&trial).jacobian : 0;
        give_up = !valid && (error->status == STATUS_BAD_INPUT || error->failure == FAILURE_SYSTEM);
        if (quality > REQUIRED_IMPROVEMENT * best) {
            const Mesh worse = *mesh;
            *mesh = trial;
            trial = worse;
            best = quality;
        }
        mesh_release(&trial);
    }
    if (best == 0 && !give_up)
        error_prefix(
            error,
            "no sound mesh was found; use smaller cells where the boundary is curved or a gap is narrow");
    return best > 0;
}
