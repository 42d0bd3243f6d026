/* The wedge mesh's plan: its counts and sizes, and where each node lies for a pose of the body. */
#ifndef FLOTSAM_WEDGES_GRID_H
#define FLOTSAM_WEDGES_GRID_H

#include "case/case.h"
#include "fem/rigid.h"

/* Counts are of intervals between nodes, two to a cell. */
typedef struct {
    int dim;
    int halved_coordinate; /* the coordinate along which the axis cuts the frame in half, or NO_AXIS */
    int first[3], last[3]; /* the grid lines of the frame's sides */
    int end[3];            /* the last grid line */
    int depth;             /* from the frame to the hull */
    double half_width;     /* of the frame's width */
    double initial_pose[POSE_SIZE]; /* the body's first pose */
} WedgeGrid;

/* A node of the grid; or, with a layer, one that far into the wedge from that node of the frame. */
typedef struct {
    int line[3];
    int layer;
} WedgeNodeIndex;

/* Fails for a case that the wedges cannot mesh. */
bool wedge_grid_plan(WedgeGrid *grid, const Case *setup, Error *error);

/* Fills nodes [count][dim] for sites [count], with the body at that pose. */
bool wedge_grid_positions(const WedgeGrid *grid, const Case *setup, const double *pose, int count,
                          const WedgeNodeIndex *node_indices, double *nodes, Error *error);

#endif
