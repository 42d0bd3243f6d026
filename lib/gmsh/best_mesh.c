#include "gmsh/best_mesh.h"

#include "mesh/geometry.h"
#include "mesh/owned_mesh.h"
#include "mesh/quality.h"

/* The earlier ways are otherwise the better, so a later one must win by this factor. */
static const double MARGIN = 1.2;

bool best_mesh(MeshAttempt *make, const void *plan, int attempts, double good, Mesh *mesh, Error *error)
{
    *mesh = (Mesh){0};
    double best = 0;
    bool refused = false;
    for (int k = 0; k < attempts && best < good && !refused; k++) {
        Mesh trial = {0};
        const bool sound = make(plan, k, &trial, error) && mesh_check_cells(&trial, error);
        const double quality = sound ? mesh_quality(&trial).jacobian : 0;
        refused = !sound && error->status == STATUS_BAD_INPUT;
        if (quality > MARGIN * best) {
            const Mesh worse = *mesh;
            *mesh = trial;
            trial = worse;
            best = quality;
        }
        mesh_release(&trial);
    }
    if (best == 0 && !refused)
        error_prefix(
            error,
            "no sound mesh was found; use smaller cells where the boundary is curved or a gap is narrow");
    return best > 0;
}
