/* A checked view of a stored frame's mesh and fields, with the means to evaluate the fields and derived
 * quantities at any point. */
#ifndef FLOTSAM_POST_SNAPSHOT_H
#define FLOTSAM_POST_SNAPSHOT_H

#include "domain/surface_shape.h"
#include "fluid/hydrostatic.h"
#include "mesh/geometry.h"
#include "mesh/locate.h"

/* Initialise to {0}, and load one frame after another. A snapshot borrows its arrays from the frame, and owns
 * its domain, its solids and its locator. */
typedef struct {
    const Frame *frame;
    Domain domain; /* its setup is NULL if the frame has no case */
    Mesh mesh;
    double time;
    const double *velocity;  /* [node_count][dim]; NULL if the frame has only a mesh */
    const double *pressure;  /* [cell_count][1 + dim]; NULL if the velocity is */
    Hydrostatic hydrostatic; /* zero if the frame has no case or no pressure datum */
    Solids solids;           /* no loops unless the surface may have any shape */
    Locator *locator;        /* built when snapshot_locator is first called */
} Snapshot;

/* Fails if the frame records a stage's failure, or if its fields are not finite. */
bool snapshot_load(Snapshot *snapshot, const Frame *frame, Error *error);
void snapshot_clear(Snapshot *snapshot);
/* Each of these fails, with a message for the user, if the frame lacks what it names. */
bool snapshot_require_fields(const Snapshot *snapshot, Error *error);
bool snapshot_require_case(const Snapshot *snapshot, Error *error);
bool snapshot_require_surface(const Snapshot *snapshot, Error *error);
/* Fails if the case has no free surface, or if a height is not finite. Clear the shape even then. */
bool snapshot_surface(const Snapshot *snapshot, SurfaceShape *shape, Error *error);
const Locator *snapshot_locator(Snapshot *snapshot);
/* Whether the first `count` coordinates of a point lie within the bounds of the container, so that liquid may
 * come there. Always false while the surface is the graph of a height. */
bool snapshot_container_spans(const Snapshot *snapshot, int count, const double *x);

/* FIELD_DYNAMIC is the pressure less its hydrostatic part. FIELD_VORTICITY is the z component of the
 * vorticity in 2D, and its magnitude in 3D. The fields from FIELD_RATE on are those of domain/rheology.h, and
 * need a case. FIELD_STRESS is the shear stress, and FIELD_YIELDED rises steeply from 0 to 1, and is 1 / 2
 * where that equals the yield stress. */
typedef enum {
    FIELD_U,
    FIELD_V,
    FIELD_W,
    FIELD_SPEED,
    FIELD_PRESSURE,
    FIELD_DYNAMIC,
    FIELD_VORTICITY,
    FIELD_RATE,
    FIELD_VISCOSITY,
    FIELD_STRESS,
    FIELD_YIELDED,
    FIELD_COUNT
} Field;

/* These evaluate the fields before FIELD_RATE, and the rest, in one cell at the reference coordinates of
 * `basis`. */
void snapshot_sample(const Snapshot *snapshot, int cell, const Basis *basis, double values[FIELD_COUNT]);
void snapshot_sample_rheology(const Snapshot *snapshot, int cell, const Basis *basis,
                              double values[FIELD_COUNT]);
/* Returns a field's nodal values [node_count], averaged over the cells that meet at each node, since pressure
 * and vorticity jump between cells. The fields of the rheology are taken from the Gauss point next to each
 * node, since only there does unyielded fluid have a meaningful stress. The caller frees the array. */
double *snapshot_at_nodes(const Snapshot *snapshot, Field field);

#endif
