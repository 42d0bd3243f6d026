/* The boundary of a plane region, as smooth stretches that run with the fluid on their left. */
#ifndef FLOTSAM_MESHING_BORDER_H
#define FLOTSAM_MESHING_BORDER_H

#include "mesh/mesh.h"
#include "mesh/outline.h"

/* Faces that meet at more than this angle make a corner of a hull or surface. */
#define BORDER_CORNER 0.5

typedef struct {
    Outline curve; /* it starts exactly where another ends */
    Outline faces; /* an even count of pieces, between the same ends; none until it is divided */
    int side;
    int body; /* whose hull it is, or -1 */
    BoundaryType type;
} Stretch;

/* Start from {0}. */
typedef struct {
    int count;
    Stretch *stretches;
    Mesh labels; /* only its `sides`, which it owns */
} Border;

/* With `keep`, the stretches of hulls, surfaces and periodic sides come divided as the mesh has them, but
 * that an odd count has its middle face halved. */
void border_of_mesh(Border *border, const Case *setup, const Mesh *mesh, bool keep);
void border_free(Border *border);

/* The stretch that starts where this one ends. */
int border_next(const Border *border, int stretch);
/* That of the region. */
double border_area(const Border *border);
bool border_holds(const Border *border, const double point[2]);

#endif
