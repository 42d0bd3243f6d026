/* A frame seen as a problem: its case, its mesh, and what each side of the mesh is. A Domain outlives the
 * frames, and parses or binds again only what has changed. */
#ifndef FLOTSAM_DOMAIN_DOMAIN_H
#define FLOTSAM_DOMAIN_DOMAIN_H

#include "mesh/mesh.h"

enum { NO_BODY = -1 };

typedef struct {
    BoundaryType type;              /* a hull is a wall or a slip side; the axis and a wave maker slip */
    const BoundarySection *section; /* NULL for a hull, and for a side that the case does not name */
    int body;                       /* or NO_BODY */
    double slip;                    /* Navier's length, on a slip side */
} SideRole;

/* Start from {0}. */
typedef struct {
    Case *setup;
    Mesh mesh;       /* a view of the last frame loaded */
    SideRole *roles; /* [side_count] */
    int *master;     /* [node_count]: the node itself, or the one that it repeats across a periodic side */
    int period_count;
    double periods[3][3]; /* the shift from one periodic side to its partner */
    int surface_count;
    int *surface_nodes; /* [surface_count], ascending: the order of surface.height */
    int *surface_index; /* [node_count]: a node's place in that list, or -1 */
    int revision;       /* changes when the case, the cells or the sides do: a cache's key */
    Frame known;        /* the arrays that the above were made from */
} Domain;

/* Call it again after replacing any of the frame's mesh arrays. */
bool domain_load(Domain *domain, const Frame *frame, Error *error);
/* The same for a frame that holds only a mesh. The domain takes the case, and its text is put in the frame.
 */
bool domain_start(Domain *domain, Case *setup, Frame *frame, Error *error);
void domain_clear(Domain *domain);

static inline const SideRole *domain_role(const Domain *domain, const Face *face)
{
    return &domain->roles[face->side];
}

/* The place in the surface's list of a node, or of its master if it has one; -1 if it is not on the surface.
 */
static inline int domain_surface_master(const Domain *domain, int node)
{
    return domain->surface_index[domain->master[node]];
}

/* Whether the face lies on the axis of symmetry, where its side's role does not apply. */
bool domain_on_axis(const Domain *domain, const Face *face);
/* Whether fluid may cross a side of this type at a speed of its own. */
bool boundary_is_open(BoundaryType type);
bool domain_has_open_side(const Domain *domain);

/* Whether the geometry has this one of the six directions: three in a plane, one along an axis. */
bool domain_direction_exists(const Domain *domain, int direction);
bool domain_direction_free(const Domain *domain, int body, int direction);
bool domain_has_free_body(const Domain *domain);

#endif
