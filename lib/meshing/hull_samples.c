/* Samples the outline of a 2D shape at even distances and at its corners, and a 3D shape along rays. */
#include "meshing/hull_samples.h"

#include "base/memory.h"
#include "base/vector.h"
#include "case/shape_geometry.h"

enum { OUTLINE_SAMPLES = 96, RAYS_PER_EDGE = 9 };

static void add_sample(HullSamples *samples, int dim, const double *x)
{
    samples->points = memory_resize(samples->points, (size_t)samples->count + 1, sizeof *samples->points);
    vector_pad(dim, x, samples->points[samples->count++]);
}

/* A curved outline has far more segments than are needed, and a polygon's sides must each be divided. */
static bool sample_outline(HullSamples *samples, const Shape *shape, Error *error)
{
    int segments = 0;
    double *outline = shape_outline(shape, &segments, error);
    if (!outline)
        return false;
    double spacing = 0, since_last = INFINITY;
    for (long s = 0; s < segments; s++)
        spacing += vector_distance(2, outline + 4 * s, outline + 4 * s + 4) / OUTLINE_SAMPLES;
    for (long s = 0; s < segments; s++) {
        const double *from = outline + 4 * s, *to = from + 4, length = vector_distance(2, from, to);
        if (shape_boundary(shape) == SHAPE_BOUNDARY_FLAT || since_last + length > spacing) {
            const int parts = (int)ceil(length / spacing);
            for (int k = 0; k < parts; k++)
                add_sample(samples, 2,
                           (double[]){from[0] + (to[0] - from[0]) * k / parts,
                                      from[1] + (to[1] - from[1]) * k / parts});
            since_last = 0;
        }
        since_last += length;
    }
    free(outline);
    return true;
}

/* The rays pass through a lattice on the box of the shape's half-widths, so they meet a cuboid's corners. */
static bool sample_by_rays(HullSamples *samples, const Shape *shape, Error *error)
{
    double half_widths[3];
    if (!shape_half_widths(shape, 3, half_widths, error))
        return false;
    for (int k = 0; k < RAYS_PER_EDGE * RAYS_PER_EDGE * RAYS_PER_EDGE; k++) {
        double ray[3], multiple = 0;
        for (int i = 0, index = k; i < 3; i++, index /= RAYS_PER_EDGE)
            ray[i] = 2.0 * (index % RAYS_PER_EDGE) / (RAYS_PER_EDGE - 1) - 1;
        if (vector_largest(3, ray) < 1)
            continue;
        for (int i = 0; i < 3; i++)
            ray[i] *= half_widths[i];
        if (!shape_ray_intersection(shape, 3, ray, &multiple, error))
            return false;
        vector_scale(3, multiple, ray);
        add_sample(samples, 3, ray);
    }
    return true;
}

bool hull_samples_make(HullSamples *samples, const Shape *shape, int dim, Error *error)
{
    *samples = (HullSamples){.thickness = INFINITY};
    if (shape_is_round(shape)) {
        add_sample(samples, 3, (double[3]){0});
        if (!shape_ray_intersection(shape, dim, (double[3]){1, 0, 0}, &samples->radius, error))
            return false;
    } else if (!(dim == 2 ? sample_outline : sample_by_rays)(samples, shape, error))
        return false;
    for (int i = 0; i < dim; i++) {
        double least = INFINITY, greatest = -INFINITY;
        for (int k = 0; k < samples->count; k++) {
            least = fmin(least, samples->points[k][i]);
            greatest = fmax(greatest, samples->points[k][i]);
            samples->reach = fmax(samples->reach, vector_norm(3, samples->points[k]) + samples->radius);
        }
        samples->thickness = fmin(samples->thickness, greatest - least + 2 * samples->radius);
    }
    return true;
}
