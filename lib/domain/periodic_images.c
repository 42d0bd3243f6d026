/* Tries the three images of a point that are nearest to the mesh. */
#include "domain/periodic_images.h"

#include "base/vector.h"

double periodic_laps(const Domain *domain, const double *from, const double *to)
{
    const int dim = domain->mesh.dim;
    const double *period = domain->periods[0];
    return round((vector_dot(dim, to, period) - vector_dot(dim, from, period)) /
                 vector_dot(dim, period, period));
}

/* The image is sought first by the quick test, and only then by its distance from the mesh. Any cell is
 * within about one period of all the others, so the images are counted from the first. */
void periodic_image_in_mesh(const Domain *domain, const Mesh *mesh, const Locator *locator, double *x)
{
    Location location;
    if (!domain->period_count || locator_holds(locator, x, &location))
        return;
    const double laps = periodic_laps(domain, x, mesh_cell_centre(mesh, 0));
    double images[3][3] = {{0}}, least = INFINITY;
    for (int k = 0; k < 3; k++) {
        vector_pad(mesh->dim, x, images[k]);
        vector_add(3, laps + k - 1, domain->periods[0], images[k]);
        if (locator_holds(locator, images[k], &location)) {
            vector_copy(mesh->dim, images[k], x);
            return;
        }
    }
    for (int k = 0; k < 3; k++) {
        const double outside = locator_find(locator, images[k]).outside;
        if (outside < least)
            vector_copy(mesh->dim, images[k], x);
        least = fmin(least, outside);
    }
}
