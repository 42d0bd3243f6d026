/* The sizes of the cells under a surface of any shape. A size is the length of a face, which is half of a
 * triangle's edge. It is the least of those that are called for by the case's mesh, by the hulls, wet or dry,
 * by the boundary's curvature, and by the liquid's thickness. The last two are never below `finest`. */
#ifndef FLOTSAM_TRACKING_CELL_SIZES_H
#define FLOTSAM_TRACKING_CELL_SIZES_H

#include "gmsh/size_field.h"
#include "tracking/boundary_runs.h"

/* Records the sizes of the case's own mesh in remap.sizes, unless the frame has that already, and puts the
 * case's `finest`, or its default, in remap.finest. `first` is the mesh as it was built, at `poses`. Fails if
 * the sizes are absurd. */
bool cell_sizes_record(const Domain *domain, const Mesh *first, const SolidParts *parts, const double *poses,
                       Frame *frame, Error *error);

/* The least value to which a run may lower remap.finest, which is the case's own if it gives one. */
double cell_sizes_least_finest(const Domain *domain, const Frame *frame, const SolidParts *parts);

/* The sizes that the case and its hulls call for. The caller frees the field. */
SizeField cell_sizes_of_case(const Domain *domain, const Frame *frame, const SolidParts *parts,
                             const double *poses);
/* Adds those that the liquid's shape calls for. `boundary` has the polygons from which the runs were made. */
void cell_sizes_add_shape(SizeField *sizes, const BoundaryRuns *runs, const Polygons *boundary, double least);

static inline double cell_size_at(const SizeField *sizes, Vec2 x)
{
    return size_field_at(sizes, (const double[]){x.x, x.y, 0});
}

#endif
