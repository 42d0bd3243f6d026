/* The problem that a frame poses: its case, its mesh, the boundary condition on each side of the mesh, and
 * the lists of periodic and free-surface nodes. A Domain is kept from one frame to the next, and parses the
 * case or matches it to the mesh again only when one of them has changed. */
#ifndef FLOTSAM_DOMAIN_DOMAIN_H
#define FLOTSAM_DOMAIN_DOMAIN_H

#include "mesh/mesh.h"

enum { NO_BODY = -1 };

/* The boundary condition on one side. A side that the case does not name is a no-slip wall, or the axis. */
typedef struct {
    BoundaryType type;              /* a hull is WALL or SLIP; the axis and a wave maker are SLIP */
    const BoundarySection *section; /* NULL for a side that the case does not name, and for a hull with no
                                       `velocity` of its own */
    int body;                       /* the body whose hull the side is, or NO_BODY */
    double slip;                    /* the Navier slip length of a slip side; INFINITY for free slip */
} SideRole;

/* The frame's viscosity.scales, which only a case whose viscosity varies has. */
typedef struct {
    double regularisation; /* the shear rate that stands for rest */
    double least;          /* the least viscosity that a small disturbance meets */
    double typical;        /* the constant viscosity that would give the same dissipation */
    double peak_rate;      /* the greatest that the mean shear rate has been */
} ViscosityScales;

/* Start from {0}, and release with domain_clear. The domain owns all but the arrays of its mesh. */
typedef struct {
    Case *setup;
    Mesh mesh;       /* a view of the last frame loaded */
    SideRole *roles; /* [side_count] */
    int *master;     /* [node_count]: the node itself, or the periodic partner whose unknowns it uses */
    int period_count;
    double periods[3][3]; /* [period_count]: the translation from a periodic side to its partner */
    int surface_count;    /* the number of nodes on the free surface */
    int *surface_nodes;   /* [surface_count], ascending: the order of surface.height */
    int *surface_index;   /* [node_count]: a node's index in surface_nodes, or -1 */
    int revision;         /* changes with the case or the mesh's connectivity; caches compare it */
    Frame known;          /* copies of the arrays from which the fields above were made */
    /* The frame's surface.direction [surface_count][dim], or NULL while the surface is the graph of a height.
     * A node's height is its coordinate along its direction, which is zero if the node is pinned. */
    const double *directions;
    /* The frame's solid.outline [outline_count][SOLID_ROW_SIZE], which domain/solids.h describes; or NULL. */
    const double *outline;
    int outline_count;
    ViscosityScales viscosity; /* zero if the frame has none */
} Domain;

/* Brings the domain up to date with a frame. Call it again after replacing any of the frame's mesh arrays. */
bool domain_load(Domain *domain, const Frame *frame, Error *error);
/* As domain_load, for a frame that holds only a mesh. The domain becomes the owner of `setup`, and the case's
 * text is added to the frame. */
bool domain_start(Domain *domain, Case *setup, Frame *frame, Error *error);
void domain_clear(Domain *domain);

static inline const SideRole *domain_role(const Domain *domain, const Face *face)
{
    return &domain->roles[face->side];
}

/* The index in surface_nodes of a node's periodic master, which may be the node itself; or -1 if the node is
 * not on the free surface. */
static inline int domain_surface_master(const Domain *domain, int node)
{
    return domain->surface_index[domain->master[node]];
}

/* Whether the face lies on the axis of symmetry, where its side's role does not apply. */
bool domain_on_axis(const Domain *domain, const Face *face);
/* Whether fluid may cross a side of this type at a velocity that is not prescribed. */
bool boundary_is_open(BoundaryType type);
bool domain_has_open_side(const Domain *domain);

/* Whether a body can have this one of the six degrees of freedom (DIRECTIONS in case/sections.h). All six
 * exist in 3D, three in a plane, and with an axis of symmetry only the translation along it. */
bool domain_direction_exists(const Domain *domain, int direction);
/* Whether the direction exists and the body's motion in it is solved for, not prescribed. */
bool domain_direction_free(const Domain *domain, int body, int direction);
bool domain_has_free_body(const Domain *domain);

#endif
