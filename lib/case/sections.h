/* The data of a case: a struct for each section of the case file, checked and with its defaults filled in.
 * Most fields have the name of their key, which papers/manual/case.md describes. A Case owns everything that
 * it points to. Points and vectors have three components, padded with zeros. An Expression is NULL if its key
 * was not given. case/case.h has the functions that make and free a Case. */
#ifndef FLOTSAM_CASE_SECTIONS_H
#define FLOTSAM_CASE_SECTIONS_H

#include "case/expression.h"
#include "case/shape.h"

enum { NO_AXIS = -1 };
enum { LARGEST_CASE_FILE = 1 << 20, CASE_MOST_CELLS = 4000000 };

typedef struct {
    int box_dim; /* 0 if the mesh comes from a file or is not given */
    double box[3][2];
    int cells[3];    /* 0 if not given */
    Expression *map; /* of x y z */
    char *file;      /* as written, or NULL; see case_path */
    double size;     /* 0 if not given */
    int refine;
    int axis;           /* of symmetry: 0 for x, 1 for y, or NO_AXIS */
    Expression *motion; /* of x y z t: where the inner node that began at x y z is at time t */
} MeshSection;

typedef struct {
    double density, viscosity;
    double reynolds;      /* 0 if not given; else it has set density 1 and viscosity 1/Re */
    Expression *gravity;  /* of t */
    Expression *force;    /* of x y z t */
    Expression *velocity; /* of x y z, and of t, which is 0 */
} FluidSection;

typedef enum {
    BOUNDARY_WALL,
    BOUNDARY_VELOCITY,
    BOUNDARY_SLIP,
    BOUNDARY_OUTFLOW,
    BOUNDARY_OUTLET,
    BOUNDARY_TRACTION,
    BOUNDARY_PERIODIC,
    BOUNDARY_SURFACE,
    BOUNDARY_WAVE
} BoundaryType;

typedef enum { THEORY_STOKES, THEORY_AIRY } WaveTheory;

/* One for each name: [boundary left, right] makes two. */
typedef struct {
    char *name;
    char *origin; /* "tank.ini:15", for messages */
    BoundaryType type;
    Expression *velocity, *traction, *height, *tension; /* of x y z t */
    bool leaky;
    double slip;          /* Navier's length on a slip side; INFINITY, the default, is free slip */
    double contact_angle; /* radians, through the fluid; pi/2 by default */
    double wave_height, period;
    WaveTheory theory;
    double ramp;   /* NAN if not given */
    double absorb; /* the length of the zone before it, or 0 */
} BoundarySection;

/* A body moves in six directions: along x, y and z, then about them. In 2D `angle` is about z. */
enum { DIRECTIONS = 6, DIRECTION_ANGLE = 5 };

typedef struct {
    char *name;
    char *origin;
    Shape shape;
    bool has_centre; /* if not, it is the origin for a shape, else the centroid of the mesh's boundary */
    double centre[3];
    double angle[3];   /* a rotation vector; in 2D, angle[2] */
    double density;    /* NAN if not given */
    double mass;       /* NAN if not given */
    double inertia[3]; /* about the mass centre, on the body's axes; NAN if not given; one value fills all */
    bool has_mass_centre; /* if not, it is the centroid */
    double mass_centre[3];
    int cells;                   /* round it; 0 if not given */
    double slip;                 /* 0, the default, is no slip; INFINITY is free slip */
    double gap;                  /* at which it rests on a wall or a body; 0 if not given */
    bool fluid_load;             /* if not, it moves as in a vacuum, and still stirs the fluid */
    bool free[DIRECTIONS];       /* `angle` sets all three turns; see domain_direction_exists */
    Expression *velocity, *spin; /* of t; in 2D a spin or a torque is one component, the first */
    Expression *force, *torque;  /* of t and the body's own variables */
} BodySection;

typedef struct {
    bool steady; /* there is no [time] section */
    double step, end;
    double tolerance; /* 0 for fixed steps */
} TimeSection;

/* In each, the first is the default. */
typedef enum { SCHEME_BDF2, SCHEME_EULER, SCHEME_BDF3 } TimeScheme;
typedef enum {
    INCOMPRESSIBILITY_EXACT,
    INCOMPRESSIBILITY_PENALTY,
    INCOMPRESSIBILITY_AUGMENTED
} Incompressibility;
typedef enum { CONVECTION_STABLE, CONVECTION_SKEW, CONVECTION_PLAIN } Convection;
typedef enum {
    LINEARISATION_PREDICTED,
    LINEARISATION_EXTRAPOLATED,
    LINEARISATION_EXTRAPOLATED_GRADIENT,
    LINEARISATION_LAGGED,
    LINEARISATION_LAGGED_GRADIENT
} Linearisation;

static inline bool linearisation_is_gradient(Linearisation kind)
{
    return kind == LINEARISATION_EXTRAPOLATED_GRADIENT || kind == LINEARISATION_LAGGED_GRADIENT;
}

typedef enum { ITERATION_AUTO, ITERATION_PICARD, ITERATION_NEWTON } Iteration;
typedef enum { SURFACE_SUPG, SURFACE_GALERKIN, SURFACE_CAPTURING, SURFACE_HERMITE } SurfaceMethod;
typedef enum { BODY_IMPLICIT, BODY_RKF, BODY_ADAMS } BodyMethod;
typedef enum { COUPLING_ACCELERATED, COUPLING_PLAIN } Coupling;
typedef enum { MESH_REBUILD, MESH_WEDGES, MESH_FITTED } MeshMethod;

typedef struct {
    TimeScheme time;
    Incompressibility incompressibility;
    double penalty; /* the paper's epsilon: 1e-6 */
    Convection convection;
    Linearisation linearisation;
    Iteration iteration;
    bool bound; /* report Theorem 2's bound at each pass */
    SurfaceMethod surface;
    BodyMethod body;
    Coupling coupling;
    MeshMethod mesh;
    double coupling_tolerance; /* 0 if not given */
    double solver_tolerance;   /* 0 if not given */
    int passes;                /* the most in a step; 0 if not given */
} MethodSection;

typedef struct {
    char *name;      /* the file's base name, for messages */
    char *directory; /* NULL for a case that came from a frame */
    char *text;      /* plain INI with every --set applied and no comments: what a frame carries */
    MeshSection mesh;
    FluidSection fluid;
    int boundary_count;
    BoundarySection *boundaries;
    int body_count;
    BodySection *bodies;
    TimeSection time;
    MethodSection method;
    int output_every;          /* 1 by default */
    struct Document *document; /* the keys as they were written */
} Case;

#endif
