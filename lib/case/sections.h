/* The data of a case: a struct for each section of the case file, checked and with its defaults filled in.
 * Most fields have the name of their key, which papers/manual/case.md describes. A Case owns everything that
 * it points to. Points and vectors have three components, padded with zeros. An Expression is NULL if its key
 * was not given. case/case.h has the functions that make and free a Case. */
#ifndef FLOTSAM_CASE_SECTIONS_H
#define FLOTSAM_CASE_SECTIONS_H

#include "case/expression.h"
#include "case/shape.h"

enum { NO_AXIS = -1 };
enum { LARGEST_CASE_FILE = 1 << 20, LARGEST_TABLES = 8 << 20, CASE_MOST_CELLS = 4000000 };

typedef struct {
    int box_dim;        /* the box's dimension; 0 if the mesh comes from a file or is not given */
    double box[3][2];   /* the least and greatest value of each coordinate */
    int cells[3];       /* along each axis of the box; 0 if not given */
    Expression *map;    /* of x y z: where the regular grid's point at x y z is moved to */
    char *file;         /* as written, or NULL; see case_path */
    double size;        /* of the cells; 0 if not given */
    int refine;         /* how many times each cell is halved */
    int axis;           /* of symmetry: 0 for x, 1 for y, or NO_AXIS */
    Expression *motion; /* of x y z t: the position at time t of the inner node that began at x y z */
    char *regions;      /* the physical groups that are fluid, separated by commas; NULL for all */
    double finest;      /* thinner sheets are cut, and thinner gaps closed; 0 if not given */
} MeshSection;

typedef struct {
    double density, viscosity; /* the viscosity is dynamic */
    double reynolds;           /* 0 if not given; otherwise the density is 1 and the viscosity 1/Re */
    Expression *gravity;       /* of t */
    Expression *force;         /* of x y z t: a force per volume */
    Expression *velocity;      /* of x y z, with t = 0: the initial condition */
    Expression *fill; /* of x y z: non-zero where the liquid starts. The mesh is then the container */
    /* Of x y z t and the shear rate; NULL if the viscosity is constant. Otherwise `viscosity` is only a rough
     * value of it. See domain/rheology.h. */
    Expression *viscosity_law;
    Expression *yield_stress; /* of x y z t; NULL if it is zero */
} FluidSection;

/* With `fill`, the name of the side that is the free surface. The case then always has its section. */
#define FILL_SURFACE_NAME "surface"

/* The gas in the pockets that the liquid encloses. The pressures are absolute. */
typedef struct {
    bool given;      /* if not, each pocket keeps its volume */
    double pressure; /* outside the pockets */
    double enclosed; /* in the pockets at the start; by default `pressure` */
    double gamma;    /* each pocket keeps p V^gamma; 1.4 by default */
} GasSection;

/* The motion of the whole tank, in whose axes the run is made. */
typedef struct {
    Expression *position, *angle; /* of t: the displacement of `centre`, and the rotation about it */
    double centre[3];
} FrameSection;

typedef enum {
    BOUNDARY_WALL,     /* no slip */
    BOUNDARY_VELOCITY, /* a Dirichlet condition */
    BOUNDARY_SLIP,     /* no normal flow, and free or Navier slip */
    BOUNDARY_OUTFLOW,  /* "do nothing": viscosity dv/dn - p n = 0 */
    BOUNDARY_OUTLET,   /* no normal stress, and no tangential velocity */
    BOUNDARY_TRACTION, /* a given force per area */
    BOUNDARY_PERIODIC, /* repeats the periodic side that faces it */
    BOUNDARY_SURFACE,  /* a free surface */
    BOUNDARY_WAVE      /* makes waves */
} BoundaryType;

typedef enum { THEORY_STOKES, THEORY_AIRY, THEORY_SOLITARY } WaveTheory;
typedef enum { SPECTRUM_NONE, SPECTRUM_JONSWAP } WaveSpectrum;

/* The condition on one side. A heading with two names, such as [boundary left, right], makes two of these. */
typedef struct {
    char *name;
    char *origin; /* "tank.ini:15", for messages */
    BoundaryType type;
    Expression *velocity, *traction, *height, *tension; /* of x y z t */
    bool leaky;           /* a corner shared with a wall takes this side's velocity */
    double slip;          /* the Navier slip length of a slip side; INFINITY, the default, is free slip */
    double contact_angle; /* in radians, measured through the fluid; pi/2 by default */
    double wave_height, period;
    WaveTheory theory;
    double ramp;            /* the time over which the wave grows from rest; NAN if not given */
    double absorb;          /* the length of the absorbing zone in front of the side, or 0 */
    double level;           /* the height of the still liquid beyond an open side; NAN if not given */
    bool pinned;            /* a contact line on this side stays where it starts */
    bool has_contact_angle; /* if not, a solid side takes the surface's angle */
    WaveSpectrum spectrum;  /* with one, wave_height is the significant height and period is the peak's */
    double peakedness;      /* JONSWAP's gamma; 3.3 by default */
    int seed;               /* of the sea's phases and frequencies */
    Expression *elevation;  /* of t: the height of the incoming wave at the side */
    double current;      /* the stream's speed at a wave maker, in the direction in which the waves travel */
    bool passes_current; /* a solid side behind an absorbing zone, in a case that has a current */
    double friction, restitution; /* of Coulomb contact with bodies */
} BoundarySection;

/* Whether the side is an end of a wave tank through which water is driven. */
static inline bool boundary_is_permeable(const BoundarySection *side)
{
    return side && (side->type == BOUNDARY_WAVE || side->passes_current);
}

/* A body has six degrees of freedom: translation along x, y and z, then rotation about them. DIRECTION_ANGLE
 * is the rotation about z, which is the only one in 2D. */
enum { DIRECTIONS = 6, DIRECTION_ANGLE = 5 };

/* How far the hull that is meshed lies inside a body's true shape. All zero if the two are the same. */
typedef struct {
    Shape solid; /* the true shape */
    double depth;
    double
        girth; /* the length of which the depth is a fraction: a circle's radius, or half a square's side */
} SetBack;

typedef struct {
    char *name;
    char *origin;
    Shape shape;
    bool has_centre; /* if not, the centre is the origin, or with no shape the centroid of the hull */
    double centre[3];
    double angle[3];       /* a rotation vector; in 2D, angle[2] */
    double density;        /* NAN if not given */
    double mass;           /* NAN if not given */
    double inertia[3];     /* the moments about the mass centre, on the body's axes; NAN if not given */
    bool has_mass_centre;  /* if not, the mass centre is the centroid */
    double mass_centre[3]; /* its offset from the centre, in the body's axes */
    int cells;             /* how many cells go round the hull; 0 if not given */
    double slip;           /* the Navier slip length: 0, the default, is no slip; INFINITY is free slip */
    double gap;            /* the distance at which it rests on a wall or a body; 0 if not given */
    bool fluid_load;       /* if not, the body moves as in a vacuum, though it still drives the fluid */
    bool free[DIRECTIONS]; /* `angle` frees all three rotations; see domain_direction_exists */
    /* Of t. The spin is the angular velocity. In 2D a spin or a torque has one component, the first. */
    Expression *velocity, *spin;
    Expression *force, *torque; /* of t and the body's own position and velocity */
    bool pinned;                /* a contact line stays where it starts on the hull */
    double contact_angle;       /* in radians, measured through the fluid */
    bool has_contact_angle;     /* if not, the hull takes the surface's angle */
    /* A section with `count` makes that many bodies in a row, each with these keys: see case/copies.h. */
    int count, seed;     /* the count is 0 for a body that is not a copy */
    double within[3][2]; /* the box that holds the copies at the start; all zero if not given */
    char *places;        /* always NULL, because each copy has its own place as its centre and angle */
    double friction, restitution; /* of Coulomb contact */
    /* Under Coulomb contact `shape` may be smaller than the case gives it: see case/contact_rules.h. */
    SetBack set_back;
} BodySection;

/* In a line or a joint, the index that stands for the ground in place of a body. */
enum { GROUND = -1 };

/* A mooring line, from its anchor to its fairlead. */
typedef struct {
    char *name;
    char *origin;
    char *body, *anchor_body; /* as written; anchor_body is NULL for a fixed anchor */
    double fairlead[3];       /* in the body's axes */
    double anchor[3];         /* in anchor_body's axes, or else in the world's */
    double length;            /* unstretched */
    double weight;            /* in the liquid, per length */
    double stiffness;         /* EA: the tension per strain */
    double damping;           /* the tension per speed along the line */
    int members[2];           /* the anchor's body or GROUND, and the fairlead's body */
} LineSection;

typedef enum { JOINT_HINGE, JOINT_SLIDER, JOINT_FIXED } JointType;

typedef struct {
    char *name;
    char *origin;
    char *bodies; /* as written */
    JointType type;
    bool has_at;           /* if not, the joint is at the second member's centre */
    double at[3], axis[3]; /* in the world's axes at the start; the axis is a unit vector */
    double stiffness, damping;
    int members[2]; /* the second moves relative to the first, which may be GROUND */
} JointSection;

typedef struct {
    bool steady; /* the [time] section is absent or empty */
    double step, end;
    double tolerance; /* the relative error in an adaptive step; 0 for fixed steps */
} TimeSection;

/* The choices of [method], which papers/manual/paper-methods.md explains. In each enum the first is the
 * default, except that the time scheme's is SCHEME_AUTO. */
typedef enum { SCHEME_BDF2, SCHEME_EULER, SCHEME_BDF3, SCHEME_AUTO } TimeScheme;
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

/* Whether the convection (v . grad) v is linearised by taking the velocity gradient as known, and not the
 * advecting velocity. */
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
    double penalty; /* epsilon in the penalty and augmented-Lagrangian methods; 1e-6 by default */
    Convection convection;
    Linearisation linearisation;
    Iteration iteration;
    /* Whether each pass reports the bound on the contraction of Picard's iteration (Theorem 2 of
     * papers/paper.md). */
    bool bound;
    SurfaceMethod surface;
    BodyMethod body;
    Coupling coupling;
    MeshMethod mesh;
    double coupling_tolerance; /* 0 if not given */
    double solver_tolerance;   /* 0 if not given */
    int passes;                /* the most coupling iterations in a step; 0 if not given */
} MethodSection;

typedef struct {
    char *name;
    char *origin;
    double at[3];    /* in the body's axes, or else in the world's */
    int coordinates; /* how many `at` has: one fewer than the dimension for a gauge of the surface's height */
    char *body;      /* as written, or NULL */
    const BodySection *carrier; /* that body, or NULL */
} GaugeSection;

typedef struct {
    char *name;      /* the file's base name, for messages */
    char *directory; /* the file's folder; NULL for a case that came from a frame */
    char *text;      /* plain INI with every --set applied and no comments: what a frame carries */
    MeshSection mesh;
    FluidSection fluid;
    int boundary_count;
    BoundarySection *boundaries;
    int body_count;
    BodySection *bodies;
    TimeSection time;
    MethodSection method;
    int output_every;          /* the steps between stored fields; 1 by default */
    struct Document *document; /* the keys as they were written */
    GasSection gas;
    int line_count, joint_count;
    LineSection *lines;
    JointSection *joints;
    int table_count;
    struct TableFunction *tables; /* formulas call them */
    int gauge_count;
    GaugeSection *gauges;
    FrameSection frame;
    bool coulomb; /* some section has `friction` or `restitution` */
} Case;

#endif
