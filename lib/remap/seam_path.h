/* The seam of a 2D mesh with one pair of periodic sides is the curve along which those sides lie. It may be
 * any curve that runs through the fluid from one wall to the other. This module finds one that keeps clear of
 * the bodies, as the path that minimises
 *
 *     integral of (1 + (R / d)^2 + (s / P)^2) ds,
 *
 * where d is the distance to the nearest hull and R that hull's radius, P is the period, and s the distance
 * along the period from the seam's first place. The last term only decides between paths that are equally
 * clear. The path is found among the mesh's nodes, and is then smoothed. */
#ifndef FLOTSAM_REMAP_SEAM_PATH_H
#define FLOTSAM_REMAP_SEAM_PATH_H

#include "domain/domain.h"

/* Where on the boundary a node is, for the search. */
typedef enum { SEAM_PASSES, SEAM_AVOIDS, SEAM_STARTS, SEAM_ENDS } SeamAccess;

typedef struct {
    int count;
    double (*points)[2]; /* [count], which the caller frees. They do not jump at the present seam */
    int first, last;     /* the master nodes of which its ends are images */
} SeamPath;

/* `mesh` is the domain's, with its nodes at any time level. `access` [node_count] is given for the master
 * nodes, and `home` is a point on the seam's first place. Returns false if the bodies leave no path. */
bool seam_path_find(SeamPath *path, const Domain *domain, const Mesh *mesh, const SeamAccess *access,
                    const double home[2]);

/* Whether the present seam is nearly normal to the period, and half a radius clear of every hull. */
bool seam_is_clear(const Domain *domain, const Mesh *mesh);

#endif
