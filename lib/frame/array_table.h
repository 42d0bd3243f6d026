/* The table of the arrays that the tools put in frames. frame/arrays.h explains the columns. This file is
 * included once for the symbols and once for the rows. A test checks papers/manual/stream.md against it.
 *
 *   ROW(symbol, name, type, the stages that write it, what remeshing does with it, shape, flags)
 *
 * SHAPE(0) is a scalar. */

// clang-format off

/* In every stored frame. */
ROW(FRAME_TIME,                "time",               REAL,    BY_COUPLE,     KEEP,        SHAPE(0), STORED | HAS_HISTORY)
ROW(FRAME_STEP,                "step",               INTEGER, BY_COUPLE,     KEEP,        SHAPE(0), STORED)
ROW(FRAME_SERIES_NAMES,        "series.names",       TEXT,    BY_COUPLE,     KEEP,        SHAPE(N_ANY), STORED | NOT_SENT)
ROW(FRAME_SERIES_VALUES,       "series.values",      REAL,    BY_COUPLE,     KEEP,        SHAPE(N_ANY), STORED | NOT_SENT)
ROW(FRAME_SERIES_BUDGET,       "series.budget",      REAL,    BY_COUPLE,     KEEP,        SHAPE(8), STORED | NOT_SENT)

/* The state. */
ROW(FRAME_CASE,                "case",               TEXT,    BY_COUPLE,     KEEP,        SHAPE(N_ANY), STORED)
ROW(FRAME_PROVENANCE,          "provenance",         TEXT,    BY_ANY,        KEEP,        SHAPE(N_ANY), STORED)
ROW(FRAME_MESH_NODES,          "mesh.nodes",         REAL,    BY_REMAP,      REMAKE,      SHAPE(N_NODES, N_DIM), STORED | HAS_HISTORY)
ROW(FRAME_MESH_CELLS,          "mesh.cells",         INTEGER, BY_REMAP,      REMAKE,      SHAPE(N_CELLS, N_CELL_NODES), STORED | TOPOLOGY)
ROW(FRAME_MESH_FACES,          "mesh.faces",         INTEGER, BY_REMAP,      REMAKE,      SHAPE(N_FACES, 3), STORED | TOPOLOGY)
ROW(FRAME_MESH_SIDES,          "mesh.sides",         TEXT,    BY_REMAP,      REMAKE,      SHAPE(N_ANY), STORED | TOPOLOGY)
ROW(FRAME_MESH_GENERATION,     "mesh.generation",    INTEGER, BY_REMAP,      REMAKE,      SHAPE(0), STORED)
ROW(FRAME_MESH_VELOCITY,       "mesh.velocity",      REAL,    BY_REMAP,      REMAKE,      SHAPE(N_NODES, N_DIM), STORED)
ROW(FRAME_VELOCITY,            "velocity",           REAL,    BY_FLUIDSTEP,  INTERPOLATE, SHAPE(N_NODES, N_DIM), STORED | HAS_HISTORY | EXTRAPOLATED | UNKNOWN)
ROW(FRAME_PRESSURE,            "pressure",           REAL,    BY_FLUIDSTEP,  INTERPOLATE, SHAPE(N_CELLS, N_PRESSURE_TERMS), STORED | HAS_HISTORY | EXTRAPOLATED | UNKNOWN)
ROW(FRAME_PRESSURE_DATUM,      "pressure.datum",     REAL,    BY_ASSEMBLE,   KEEP,        SHAPE(3), STORED)
ROW(FRAME_STILL_LEVELS,        "pressure.levels",    REAL,    BY_COUPLE,     KEEP,        SHAPE(N_ANY, 3), STORED | OPTIONAL)
ROW(FRAME_REACTION,            "reaction",           REAL,    BY_FLUIDSTEP,  DROP,        SHAPE(N_FACES, N_FACE_NODES, N_DIM), STORED)
ROW(FRAME_SURFACE_NODES,       "surface.nodes",      INTEGER, BY_REMAP,      REMAKE,      SHAPE(N_SURFACE_NODES), STORED)
ROW(FRAME_SURFACE_HEIGHT,      "surface.height",     REAL,    BY_SURFSTEP,   INTERPOLATE, SHAPE(N_SURFACE_NODES), STORED | HAS_HISTORY | UNKNOWN)
ROW(FRAME_SURFACE_SLOPE,       "surface.slope",      REAL,    BY_SURFSTEP,   INTERPOLATE, SHAPE(N_SURFACE_NODES), STORED | HAS_HISTORY | OPTIONAL)
ROW(FRAME_VOLUME_CORRECTED,    "volume.corrected",   REAL,    BY_SURFSTEP,   KEEP,        SHAPE(0), STORED | HAS_HISTORY | OPTIONAL)
ROW(FRAME_BODY_POSE,           "body.pose",          REAL,    BY_BODYSTEP,   KEEP,        SHAPE(N_BODIES, 7), STORED | HAS_HISTORY | UNKNOWN)
ROW(FRAME_BODY_VELOCITY,       "body.velocity",      REAL,    BY_BODYSTEP,   KEEP,        SHAPE(N_BODIES, 6), STORED | HAS_HISTORY | EXTRAPOLATED | UNKNOWN)
ROW(FRAME_BODY_LOAD,           "body.load",          REAL,    BY_FLUIDSTEP | BY_BODYSTEP, KEEP,        SHAPE(N_BODIES, 6), STORED | HAS_HISTORY)
ROW(FRAME_BODY_INERTIA,        "body.inertia",       REAL,    BY_COUPLE,     KEEP,        SHAPE(N_BODIES, 13), STORED)
ROW(FRAME_BODY_START,          "body.start",         REAL,    BY_COUPLE,     KEEP,        SHAPE(N_BODIES, 7), STORED | OPTIONAL)
ROW(FRAME_BODY_TRAVEL,         "body.travel",        REAL,    BY_REMAP,      KEEP,        SHAPE(N_BODIES, 3), STORED | OPTIONAL)
ROW(FRAME_BODY_GAP,            "body.gap",           REAL,    BY_COUPLE,     KEEP,        SHAPE(N_BODIES), STORED | OPTIONAL)
ROW(FRAME_BODY_IMPACT,         "body.impact",        REAL,    BY_BODYSTEP,   KEEP,        SHAPE(0), OPTIONAL)
ROW(FRAME_BODY_CONTACT,        "body.contact",       REAL,    BY_BODYSTEP,   KEEP,        SHAPE(0), OPTIONAL)
ROW(FRAME_BODY_CONTACT_LOAD,   "body.contact_load",  REAL,    BY_BODYSTEP,   KEEP,        SHAPE(N_BODIES, 6), STORED | HAS_HISTORY | OPTIONAL)
ROW(FRAME_BODY_LUBRICATION,    "body.lubrication",   REAL,    BY_BODYSTEP,   KEEP,        SHAPE(N_BODIES, 6), STORED | HAS_HISTORY | OPTIONAL)
ROW(FRAME_BODY_CONTACTS,       "body.contacts",      REAL,    BY_BODYSTEP,   KEEP,        SHAPE(N_ANY, 8), STORED | OPTIONAL)
ROW(FRAME_BODY_WALL_LOADS,     "body.wall_loads",    REAL,    BY_BODYSTEP,   KEEP,        SHAPE(N_ANY, 2, 6), STORED | OPTIONAL)
ROW(FRAME_BODY_IMPULSE,        "body.impulse",       REAL,    BY_BODYSTEP,   KEEP,        SHAPE(N_BODIES, 6), STORED | HAS_HISTORY | OPTIONAL)
ROW(FRAME_ITERATION_HISTORY,   "iteration.history",  REAL,    BY_COUPLE,     KEEP,        SHAPE(N_ANY, 3), STORED)

/* A surface of any shape. A frame has these once its surface is no longer the graph of a height, and
 * solid.outline earlier if a body is free. */
ROW(FRAME_SURFACE_DIRECTION,   "surface.direction",  REAL,    BY_REMAP,      REMAKE,      SHAPE(N_SURFACE_NODES, N_DIM), STORED | OPTIONAL)
ROW(FRAME_SOLID_OUTLINE,       "solid.outline",      REAL,    BY_REMAP,      KEEP,        SHAPE(N_ANY, 9), STORED | OPTIONAL)
ROW(FRAME_VOLUME_CUT,          "volume.cut",         REAL,    BY_REMAP,      KEEP,        SHAPE(0), STORED | OPTIONAL)

/* The pockets of gas, which domain/pockets.h and fluid/pocket_balance.h explain. A frame has these once it has had a pocket. */
ROW(FRAME_SURFACE_POCKET,      "surface.pocket",     INTEGER, BY_REMAP,      REMAKE,      SHAPE(N_SURFACE_NODES), STORED | OPTIONAL)
ROW(FRAME_POCKET_VOLUME,       "pocket.volume",      REAL,    BY_FLUIDSTEP,  REMAKE,      SHAPE(N_ANY), STORED | HAS_HISTORY | OPTIONAL | UNKNOWN)
ROW(FRAME_POCKET_PRESSURE,     "pocket.pressure",    REAL,    BY_FLUIDSTEP,  REMAKE,      SHAPE(N_ANY), STORED | HAS_HISTORY | OPTIONAL | EXTRAPOLATED | UNKNOWN)
ROW(FRAME_POCKET_GAS,          "pocket.gas",         REAL,    BY_REMAP,      REMAKE,      SHAPE(N_ANY), STORED | OPTIONAL)
ROW(FRAME_POCKET_SEALED,       "pocket.sealed",      INTEGER, BY_REMAP,      REMAKE,      SHAPE(N_ANY), STORED | OPTIONAL)
ROW(FRAME_POCKET_HULL,         "pocket.hull",        REAL,    BY_REMAP,      REMAKE,      SHAPE(N_ANY, 6), STORED | OPTIONAL)
ROW(FRAME_POCKET_FLOW,         "pocket.flow",        REAL,    BY_FLUIDSTEP,  DROP,        SHAPE(N_ANY, N_NODES, N_DIM), OPTIONAL)
ROW(FRAME_POCKET_FLOW_PRESSURE, "pocket.flow_pressure", REAL, BY_FLUIDSTEP,  DROP,        SHAPE(N_ANY, N_CELLS, N_PRESSURE_TERMS), OPTIONAL)
ROW(FRAME_RESPONSE_POCKET,     "pocket.modes",       REAL,    BY_FLUIDSTEP,  DROP,        SHAPE(N_RESPONSES, 2, N_ANY), OPTIONAL)

/* Lines and joints, which body/links.h explains. A frame has each array only if its case has such a section. */
ROW(FRAME_LINE_FLOOR,          "line.floor",         REAL,    BY_COUPLE,     KEEP,        SHAPE(N_ANY), STORED | OPTIONAL)
ROW(FRAME_JOINT_STATE,         "joint.state",        REAL,    BY_BODYSTEP,   KEEP,        SHAPE(N_ANY, 7), STORED | HAS_HISTORY | OPTIONAL)

/* A viscosity that varies, which fluid/viscous_tangent.h and fluid/viscosity_iteration.h explain. */
ROW(FRAME_VISCOUS_SCALES,      "viscosity.scales",   REAL,    BY_COUPLE,     KEEP,        SHAPE(4), STORED | OPTIONAL)
ROW(FRAME_VISCOUS_STRESS,      "viscosity.stress",   REAL,    BY_COUPLE,     DROP,        SHAPE(N_CELLS, N_CELL_NODES, 6), OPTIONAL)
ROW(FRAME_VISCOUS_TANGENT,     "viscosity.tangent",  REAL,    BY_ASSEMBLE,   DROP,        SHAPE(N_CELLS, N_CELL_NODES, 13), OPTIONAL)
ROW(FRAME_SYSTEM_VISCOSITY,    "system.viscosity",   REAL,    BY_ASSEMBLE,   KEEP,        SHAPE(N_CELLS, 2), OPTIONAL)

/* The results of --eigen, --response and --follow, which couple/mode_frame.h and couple/follow.h explain. */
ROW(FRAME_EIGEN_VALUES,        "eigen.values",       REAL,    BY_COUPLE,     KEEP,        SHAPE(N_ANY, 3), STORED | NOT_SENT | OPTIONAL)
ROW(FRAME_FREQUENCY_NAMES,     "response.names",     TEXT,    BY_COUPLE,     KEEP,        SHAPE(N_ANY), STORED | NOT_SENT | OPTIONAL)
ROW(FRAME_FREQUENCY_VALUES,    "response.values",    REAL,    BY_COUPLE,     KEEP,        SHAPE(N_ANY), STORED | NOT_SENT | OPTIONAL)
ROW(FRAME_MODE_RATE,           "mode.rate",          REAL,    BY_COUPLE,     KEEP,        SHAPE(2), STORED | NOT_SENT | OPTIONAL)
ROW(FRAME_MODE_IMAGINARY,      "mode.imaginary",     REAL,    BY_COUPLE,     KEEP,        SHAPE(N_ANY), STORED | NOT_SENT | OPTIONAL)
ROW(FRAME_BRANCH_NAMES,        "branch.names",       TEXT,    BY_COUPLE,     KEEP,        SHAPE(N_ANY), STORED | NOT_SENT | OPTIONAL)
ROW(FRAME_BRANCH_VALUES,       "branch.values",      REAL,    BY_COUPLE,     KEEP,        SHAPE(N_ANY), STORED | NOT_SENT | OPTIONAL)

/* In the stop record, which ends a run that failed. */
ROW(FRAME_STOP_MESSAGE,        "stop.message",       TEXT,    BY_COUPLE,     KEEP,        SHAPE(N_ANY), STORED | NOT_SENT)
ROW(FRAME_STOP_CODE,           "stop.code",          TEXT,    BY_COUPLE,     KEEP,        SHAPE(N_ANY), STORED | NOT_SENT)

/* The time scheme. */
ROW(FRAME_TIME_PAST,           "time.past",          REAL,    BY_COUPLE,     KEEP,        SHAPE(N_LEVELS), 0)
ROW(FRAME_TIME_WEIGHTS,        "time.weights",       REAL,    BY_COUPLE,     KEEP,        SHAPE(N_WEIGHTS), 0)
ROW(FRAME_VOLUME,              "volume",             REAL,    BY_SURFSTEP,   KEEP,        SHAPE(0), HAS_HISTORY)
ROW(FRAME_SURFACE_RATE,        "surface.rate",       REAL,    BY_COUPLE,     INTERPOLATE, SHAPE(N_SURFACE_NODES), HAS_HISTORY | EXTRAPOLATED)

/* The control of a pass.
 *   afresh          if present, the stages drop the matrix factors that they kept from earlier passes
 *   retry           if present, a stage that fails reports that in `failure`, so that couple can try again
 *   newton          1 for Newton's linearisation of convection, and 0 for the case's own
 *   continuation    the fraction of the case's Reynolds number
 *   time.pseudo     the very long pseudo-time step of a steady surface with no open side
 *   time.lag        the short pseudo-time step that under-relaxes a steady surface after a failure
 * surface.directed  if present, surfstep can move a surface along surface.direction
 *   track           how often this step has failed in a way that a tracked surface, or a new mesh, may cure
 *   surface.offset  see fluid/steady_surface.h
 *   surface.inflow  see surface/inflow_condition.h */
ROW(FRAME_PASS,                "pass",               INTEGER, BY_COUPLE,     KEEP,        SHAPE(0), 0)
ROW(FRAME_AFRESH,              "afresh",             INTEGER, BY_COUPLE,     KEEP,        SHAPE(0), 0)
ROW(FRAME_RETRY,               "retry",              INTEGER, BY_COUPLE,     KEEP,        SHAPE(0), 0)
ROW(FRAME_NEWTON,              "newton",             INTEGER, BY_COUPLE,     KEEP,        SHAPE(0), 0)
ROW(FRAME_CONTINUATION,        "continuation",       REAL,    BY_COUPLE,     KEEP,        SHAPE(0), 0)
ROW(FRAME_SOLVER_TOLERANCE,    "solver.tolerance",   REAL,    BY_COUPLE,     KEEP,        SHAPE(0), 0)
ROW(FRAME_SOLVER_ERROR,        "solver.error",       REAL,    BY_FLUIDSTEP,  KEEP,        SHAPE(0), 0)
ROW(FRAME_TIME_PSEUDO,         "time.pseudo",        REAL,    BY_COUPLE,     KEEP,        SHAPE(0), 0)
ROW(FRAME_TIME_LAG,            "time.lag",           REAL,    BY_COUPLE,     KEEP,        SHAPE(0), 0)
ROW(FRAME_SURFACE_DIRECTED,    "surface.directed",   INTEGER, BY_SURFSTEP,   KEEP,        SHAPE(0), 0)
ROW(FRAME_TRACK,               "track",              INTEGER, BY_COUPLE,     KEEP,        SHAPE(0), 0)
ROW(FRAME_SURFACE_OFFSET,      "surface.offset",     REAL,    BY_ASSEMBLE | BY_COUPLE, DROP,        SHAPE(N_SURFACE_NODES), 0)
ROW(FRAME_SURFACE_INFLOW,      "surface.inflow",     REAL,    BY_ASSEMBLE,   DROP,        SHAPE(N_SURFACE_NODES, 4), 0)
ROW(FRAME_FAILURE,             "failure",            TEXT,    BY_ANY,        KEEP,        SHAPE(N_ANY), 0)
ROW(FRAME_FAILURE_CODE,        "failure.code",       TEXT,    BY_ANY,        KEEP,        SHAPE(N_ANY), 0)

/* The implicit terms of the coupling. Each ".modes" array belongs to the unit-velocity responses. */
ROW(FRAME_BODY_STIFFNESS,      "body.stiffness",     REAL,    BY_ASSEMBLE,   KEEP,        SHAPE(N_BODIES, 6, 6), 0)
ROW(FRAME_RESPONSE_DIRECTIONS, "body.modes",         INTEGER, BY_FLUIDSTEP,  DROP,        SHAPE(N_RESPONSES), 0)
ROW(FRAME_RESPONSE_LOAD,       "body.response",      REAL,    BY_FLUIDSTEP,  DROP,        SHAPE(N_RESPONSES, N_BODIES, 6), 0)
ROW(FRAME_RESPONSE_VELOCITY,   "velocity.modes",     REAL,    BY_FLUIDSTEP,  DROP,        SHAPE(N_RESPONSES, N_NODES, N_DIM), SENT_FOR_RENEWAL)
ROW(FRAME_RESPONSE_PRESSURE,   "pressure.modes",     REAL,    BY_FLUIDSTEP,  DROP,        SHAPE(N_RESPONSES, N_CELLS, N_PRESSURE_TERMS), SENT_FOR_RENEWAL)
ROW(FRAME_RESPONSE_HEIGHT,     "surface.modes",      REAL,    BY_SURFSTEP,   DROP,        SHAPE(N_RESPONSES, N_SURFACE_NODES), 0)

/* The linear system, from assemble to fluidstep. */
ROW(FRAME_SYSTEM_MOMENTUM,     "system.momentum",    REAL,    BY_ASSEMBLE,   KEEP,        SHAPE(N_CELLS, N_CELL_UNKNOWNS, N_CELL_UNKNOWNS), 0)
ROW(FRAME_SYSTEM_DIVERGENCE,   "system.divergence",  REAL,    BY_ASSEMBLE,   KEEP,        SHAPE(N_CELLS, N_PRESSURE_TERMS, N_CELL_UNKNOWNS), 0)
ROW(FRAME_SYSTEM_MASS,         "system.mass",        REAL,    BY_ASSEMBLE,   KEEP,        SHAPE(N_CELLS, N_PRESSURE_TERMS, N_PRESSURE_TERMS), 0)
ROW(FRAME_SYSTEM_FORCE,        "system.force",       REAL,    BY_ASSEMBLE,   KEEP,        SHAPE(N_NODES, N_DIM), 0)
ROW(FRAME_SYSTEM_FREE,         "system.free",        REAL,    BY_ASSEMBLE,   KEEP,        SHAPE(N_NODES, N_DIM, N_DIM), 0)
ROW(FRAME_SYSTEM_GIVEN,        "system.given",       REAL,    BY_ASSEMBLE,   KEEP,        SHAPE(N_NODES, N_DIM), 0)
ROW(FRAME_SYSTEM_MASTER,       "system.master",      INTEGER, BY_ASSEMBLE,   KEEP,        SHAPE(N_NODES), 0)
ROW(FRAME_SYSTEM_CLOSED,       "system.closed",      INTEGER, BY_ASSEMBLE,   KEEP,        SHAPE(0), 0)
ROW(FRAME_SYSTEM_SCALES,       "system.scales",      REAL,    BY_ASSEMBLE,   KEEP,        SHAPE(3), 0)
ROW(FRAME_SYSTEM_BODY,         "system.body",        INTEGER, BY_ASSEMBLE,   KEEP,        SHAPE(N_NODES), 0)
ROW(FRAME_SYSTEM_FRICTION,     "system.friction",    REAL,    BY_ASSEMBLE,   KEEP,        SHAPE(N_NODES), 0)
ROW(FRAME_SYSTEM_LOAD,         "system.load",        REAL,    BY_ASSEMBLE,   KEEP,        SHAPE(N_BODIES, 6), 0)

/* remap's own: the reference mesh, which is the mesh as it was last built. */
ROW(FRAME_REMAP_NODES,         "remap.nodes",        REAL,    BY_REMAP,      REMAKE,      SHAPE(N_NODES, N_DIM), 0)
ROW(FRAME_REMAP_POSE,          "remap.pose",         REAL,    BY_REMAP,      REMAKE,      SHAPE(N_BODIES, 7), 0)
ROW(FRAME_REMAP_SIZES,         "remap.sizes",        REAL,    BY_REMAP,      KEEP,        SHAPE(N_ANY, 3), 0)
ROW(FRAME_REMAP_SPACING,       "remap.spacing",      REAL,    BY_REMAP,      KEEP,        SHAPE(N_SPACINGS), 0)
ROW(FRAME_REMAP_FINEST,        "remap.finest",       REAL,    BY_REMAP,      KEEP,        SHAPE(0), 0)
ROW(FRAME_REMAP_TIME,          "remap.time",         REAL,    BY_REMAP,      REMAKE,      SHAPE(0), 0)

/* couple's own: what its control of steps and passes remembers. */
ROW(FRAME_NEXT_STEP,           "couple.step",        REAL,    BY_COUPLE,     KEEP,        SHAPE(0), 0)
ROW(FRAME_PREDICTOR_DEGREE,    "couple.degree",      INTEGER, BY_COUPLE,     KEEP,        SHAPE(0), 0)
ROW(FRAME_SMOOTH_STEPS,        "couple.smooth",      INTEGER, BY_COUPLE,     KEEP,        SHAPE(0), 0)
ROW(FRAME_BLEND,               "couple.blend",       REAL,    BY_COUPLE,     KEEP,        SHAPE(5), 0)
ROW(FRAME_PEAK_SPEED,          "couple.speed",       REAL,    BY_COUPLE,     KEEP,        SHAPE(0), 0)
ROW(FRAME_CONTRACTION,         "couple.contraction", REAL,    BY_COUPLE,     KEEP,        SHAPE(0), 0)
ROW(FRAME_MESH_POSE,           "couple.mesh_pose",   REAL,    BY_COUPLE,     KEEP,        SHAPE(N_BODIES, 7), OPTIONAL)
ROW(FRAME_RESPONSE_TIME,       "couple.modes_time",  REAL,    BY_COUPLE,     KEEP,        SHAPE(0), 0)
ROW(FRAME_FEWEST_PASSES,       "couple.fewest",      INTEGER, BY_COUPLE,     KEEP,        SHAPE(0), 0)
ROW(FRAME_EXTRA_PASSES,        "couple.waste",       INTEGER, BY_COUPLE,     KEEP,        SHAPE(0), 0)
ROW(FRAME_PEAK_ENERGY,         "couple.most_energy", REAL,    BY_COUPLE,     KEEP,        SHAPE(0), 0)
ROW(FRAME_SPURIOUS_WORK,       "couple.false_work",  REAL,    BY_COUPLE,     KEEP,        SHAPE(0), 0)
ROW(FRAME_BUDGET,              "couple.budget",      REAL,    BY_COUPLE,     KEEP,        SHAPE(12), 0)

// clang-format on
