/* The mesh as it was last built, and what that leaves each node free to do. A "wall" here is any side that
 * stands still, whatever the fluid does there: all but hulls, surfaces and periodic sides. */
#ifndef FLOTSAM_REMAP_REFERENCE_MESH_H
#define FLOTSAM_REMAP_REFERENCE_MESH_H

#include "domain/domain.h"
#include "fem/rigid.h"

/* Faces whose unit normals differ by more than this meet in an edge. */
#define REFERENCE_MESH_CREASE 0.3

/* What a mesh is moved to. */
typedef struct {
    double time;
    const double *poses;   /* [body_count][POSE_SIZE] */
    const double *heights; /* [surface_count] */
} Placement;

typedef struct {
    int body;                     /* whose hull it is on, or NO_BODY */
    bool wall, surface, periodic; /* the kinds of side that it is on */
    bool junction;                /* two walls meet here in one plane, so it must stay between them */
    double free[3][3];            /* the projector on the straight lines along which it stays on its walls */
} NodeRole;

/* It owns its arrays, and serves any Domain with the same cells and case. */
typedef struct {
    Mesh mesh;
    int body_count;
    double *poses;   /* [body_count][POSE_SIZE] */
    double *radii;   /* [body_count]: how far each hull reaches from its centre */
    bool *round;     /* [body_count]: whether every turn about the centre leaves the hull as it is */
    bool *afloat;    /* [body_count]: whether the hull pierces the surface */
    NodeRole *roles; /* [node_count] */
    int *master;     /* [node_count], as in a Domain */
} ReferenceMesh;

/* For the domain's cells, built with these nodes and poses. */
void reference_mesh_make(ReferenceMesh *layout, const Domain *domain, const double *nodes,
                         const double *poses);
void reference_mesh_clear(ReferenceMesh *layout);
/* Whether any body is afloat. */
bool reference_mesh_has_floating_body(const ReferenceMesh *layout);

bool face_is_wall(const Domain *domain, const Face *face);
/* The face's outward normal at its node `index`. */
void face_node_normal(const Mesh *mesh, const Face *face, int index, double normal[3]);

/* Takes from a projector the part of a unit direction that it still has, if that is more than `least`. */
void projector_remove(double projector[3][3], const double direction[3], double least);

/* Whether the node's walls let it move along a coordinate. */
static inline bool node_slides(const NodeRole *role, int axis)
{
    return role->free[axis][axis] > 1 - 1e-12;
}

/* Whether a hull or the surface decides where the node goes. */
static inline bool node_is_on_moving_boundary(const NodeRole *role)
{
    return role->body != NO_BODY || role->surface;
}

/* These are [cell_count], and the caller frees them. */

/* The distance from each cell's centre to the body's hull, in the body's radii. */
double *reference_mesh_distances(const ReferenceMesh *layout, int body);
/* The stiffness with which the bodies' shifts, or their turns, are spread. */
double *reference_mesh_stiffness(const ReferenceMesh *layout, bool turn);

#endif
