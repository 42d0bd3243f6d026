/* Finds the cell that holds a point, and the point's place in the element: a grid of bins, then Newton. */
#ifndef FLOTSAM_MESH_LOCATE_H
#define FLOTSAM_MESH_LOCATE_H

#include "mesh/mesh.h"

/* It borrows the mesh's arrays, and serves until a node moves. */
typedef struct Locator Locator;

typedef struct {
    int cell;
    double place[3]; /* always within the element */
    double outside;  /* the distance from that place to the point: 0 if the mesh holds it, to rounding */
} Location;

Locator *locator_new(const Mesh *mesh);
void locator_free(Locator *locator);

/* Whether the mesh holds the point, of `dim` coordinates; if so, where. Quick for any point. */
bool locator_holds(const Locator *locator, const double *x, Location *location);
/* The same, but a point outside gets the nearest cell, at the cost of a look at every cell's box. */
Location locator_find(const Locator *locator, const double *x);

#endif
