/* A stored frame, checked, and its fields at any point. */
#ifndef FLOTSAM_POST_SNAPSHOT_H
#define FLOTSAM_POST_SNAPSHOT_H

#include "domain/domain.h"
#include "fluid/hydrostatic.h"
#include "mesh/geometry.h"
#include "mesh/locate.h"

/* Start from {0}, and load one frame after another. It borrows from the frame. */
typedef struct {
    const Frame *frame;
    Domain domain; /* its setup is NULL if the frame has no case */
    Mesh mesh;
    double time;
    const double *velocity;  /* [node_count][dim]; NULL in a bare mesh */
    const double *pressure;  /* [cell_count][1 + dim]; likewise */
    Hydrostatic hydrostatic; /* zero with no case or no datum */
    Locator *locator;        /* made by snapshot_locator */
} Snapshot;

/* Fails on a pass that failed, and on fields that are not finite. */
bool snapshot_load(Snapshot *snapshot, const Frame *frame, Error *error);
void snapshot_clear(Snapshot *snapshot);
bool snapshot_require_fields(const Snapshot *snapshot, Error *error);
bool snapshot_require_case(const Snapshot *snapshot, Error *error);
bool snapshot_require_surface(const Snapshot *snapshot, Error *error);
const Locator *snapshot_locator(Snapshot *snapshot);

/* The vorticity is its z component in 2D and its magnitude in 3D. */
typedef enum {
    FIELD_U,
    FIELD_V,
    FIELD_W,
    FIELD_SPEED,
    FIELD_PRESSURE,
    FIELD_DYNAMIC,
    FIELD_VORTICITY,
    FIELD_COUNT
} Field;

/* Every field at a place in one cell. */
void snapshot_sample(const Snapshot *snapshot, int cell, const Basis *basis, double values[FIELD_COUNT]);
/* A field made continuous: at each node, the mean over the cells that meet there. The caller frees it. */
double *snapshot_at_nodes(const Snapshot *snapshot, Field field);

#endif
