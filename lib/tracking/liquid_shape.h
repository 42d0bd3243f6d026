/* The liquid's shape as polygons, ready for the Boolean operations of tracking/topology.h. Where the liquid
 * wets a solid, its polygon has exactly the vertices of the solid's, so that no slivers arise there. */
#ifndef FLOTSAM_TRACKING_LIQUID_SHAPE_H
#define FLOTSAM_TRACKING_LIQUID_SHAPE_H

#include "tracking/region.h"
#include "tracking/solid_parts.h"

/* Two solids that met have parted, and the liquid between them is a free surface, once their crossing is this
 * fraction of a face beyond the end of one. */
static const double OPEN_GAP = 0.25;

/* A parabolic piece of the free surface. The liquid's polygon has its two chords. */
typedef struct {
    Vec2 x[3];
    int side;
} LiquidSegment;

/* Start from {0}, and release with liquid_shape_clear. */
typedef struct {
    Polygons liquid; /* with the liquid on their left */
    Polygons solids; /* one for each loop of the solids, with the fluid on its left */
    int **parts;     /* [solids.count][points]: the solid's part on which the chord from each point lies */
    int segment_count;
    LiquidSegment *segments;
} LiquidShape;

/* The shape of the liquid that a mesh holds. The mesh has the domain's cells, and `poses` are its bodies'. */
LiquidShape liquid_shape_of_mesh(const Domain *domain, const Mesh *mesh, const SolidParts *parts,
                                 const double *poses);
/* The shape inside closed curves, all of which count as the free surface `side`. It may overlap the solids.
 */
LiquidShape liquid_shape_of_curves(int count, const Outline *curves, int side, const SolidParts *parts,
                                   const double *poses);
void liquid_shape_clear(LiquidShape *shape);

/* The part of a solid along which the chord from a to b lies, to within `tolerance`, or NO_PART. */
int liquid_shape_part_under(const LiquidShape *shape, Vec2 a, Vec2 b, double tolerance);

#endif
