/* The geometry of the wedge mesh (see wedges.h): its numbers of cells, and each node's position for a given
 * pose of the body. "The box" is the square or cube round the body, and "the container" is the case's
 * `box`. */
#ifndef FLOTSAM_WEDGES_GRID_H
#define FLOTSAM_WEDGES_GRID_H

#include "case/case.h"
#include "fem/rigid.h"

/* Grid lines pass through all the nodes, so each cell spans two intervals between lines, or between
 * layers. */
typedef struct {
    int dim;
    int halved_coordinate;          /* the radial coordinate if the axis cuts the box in half, or NO_AXIS */
    int first[3], last[3];          /* the grid lines of the box's sides */
    int end[3];                     /* the container's last grid line */
    int depth;                      /* the number of intervals from the box to the hull */
    double half_width;              /* of the box */
    double initial_pose[POSE_SIZE]; /* the body's pose at the start */
} WedgeGrid;

/* A node's logical position. With layer 0, it is the grid's node on those lines. Otherwise the lines give a
 * node on the box, and the node is `layer` intervals from there towards the hull. */
typedef struct {
    int line[3];
    int layer;
} WedgeNodeIndex;

/* Chooses the box's size and the numbers of cells. Fails for a case that the wedges cannot mesh. */
bool wedge_grid_plan(WedgeGrid *grid, const Case *setup, Error *error);

/* Fills `nodes` [count][dim] with the positions of `node_indices` [count], for the body at that pose. */
bool wedge_grid_positions(const WedgeGrid *grid, const Case *setup, const double *pose, int count,
                          const WedgeNodeIndex *node_indices, double *nodes, Error *error);

#endif
