/* Every declaration in the headers that release 0.1.0 installed, with its type or value then. This file stops
 * compiling or linking if one is renamed, removed or changed. Each header's part also compiles without the
 * others. The macros are in program.c, which uses them. */
#include <stddef.h>

#define SAME_TYPE(a, ...) _Static_assert(__builtin_types_compatible_p(a, __VA_ARGS__), #a " has changed type")

/* The pointer has external linkage, so the linker must find what it points to. */
#define OBJECT(name, ...)                                                                                    \
    SAME_TYPE(__typeof__(name), __VA_ARGS__);                                                                \
    __typeof__(__VA_ARGS__) *const released_##name = &(name)
#define FUNCTION OBJECT

#define CONSTANT(name, value) _Static_assert((name) == (value), #name " has changed value")
#define ENUMERATION(name) _Static_assert(sizeof(name) == sizeof(int), #name " has changed size")

/* An initialiser may list the fields without their names, so a new field can only go at the end. */
#define MEMBER(type, field) (((type *)0)->field)
#define FIELD(type, field, offset, ...)                                                                      \
    SAME_TYPE(__typeof__(&MEMBER(type, field)), __typeof__(__VA_ARGS__) *);                                  \
    _Static_assert(offsetof(type, field) - (offset) < _Alignof(__VA_ARGS__), #type "." #field " has moved")
#define FIRST(type, field, ...) FIELD(type, field, 0, __VA_ARGS__)
#define NEXT(type, before, field, ...)                                                                       \
    FIELD(type, field, offsetof(type, before) + sizeof(__typeof__(MEMBER(type, before))), __VA_ARGS__)

#include <base/bulk.h>

CONSTANT(BULK, 256);
FUNCTION(bulk_dot, double(long, const double *, const double *));
FUNCTION(bulk_distance, double(long, const double *, const double *));
FUNCTION(bulk_largest, double(long, const double *));
FUNCTION(bulk_taint, double(long, const double *));
FUNCTION(bulk_add, void(long, double, const double *, double *));
FUNCTION(bulk_scale, void(long, double, double *));
FUNCTION(bulk_copy, void(long, const double *, double *));

#include <base/error.h>

CONSTANT(STATUS_OK, 0);
CONSTANT(STATUS_FAILED, 1);
CONSTANT(STATUS_BAD_INPUT, 2);
ENUMERATION(Status);
FIRST(Error, status, Status);
NEXT(Error, status, message, char[2048]);
FUNCTION(error_set, void(Error *, Status, const char *, ...));
FUNCTION(error_prefix, void(Error *, const char *, ...));

#include <base/memory.h>

FUNCTION(memory_new, void *(size_t, size_t));
FUNCTION(memory_resize, void *(void *, size_t, size_t));
FUNCTION(memory_copy, void *(const void *, size_t, size_t));

#include <base/options.h>

FIRST(Option, name, const char *);
NEXT(Option, name, letter, char);
NEXT(Option, letter, value, const char *);
NEXT(Option, value, help, const char *);
SAME_TYPE(Arguments, struct Arguments);
FIRST(Command, name, const char *);
NEXT(Command, name, operands, const char *);
NEXT(Command, operands, least, int);
NEXT(Command, least, most, int);
NEXT(Command, most, summary, const char *);
NEXT(Command, summary, details, const char *);
NEXT(Command, details, example, const char *);
NEXT(Command, example, options, const Option *);
NEXT(Command, options, run, bool (*)(const Arguments *, Error *));
NEXT(Command, run, subcommands, const struct Command *const *);
SAME_TYPE(Command, struct Command);
FUNCTION(command_main, int(const Command *, int, char **));
FUNCTION(arguments_command, const Command *(const Arguments *));
FUNCTION(arguments_operand, const char *(const Arguments *, int));
FUNCTION(arguments_count, int(const Arguments *, const char *));
FUNCTION(arguments_nth, const char *(const Arguments *, const char *, int));
FUNCTION(arguments_value, const char *(const Arguments *, const char *));
FUNCTION(arguments_number, bool(const Arguments *, const char *, double *, Error *));

#include <base/vector.h>

FUNCTION(vector_dot, double(long, const double *, const double *));
FUNCTION(vector_norm, double(long, const double *));
FUNCTION(vector_distance, double(long, const double *, const double *));
FUNCTION(vector_sum_sizes, double(long, const double *));
FUNCTION(vector_largest, double(long, const double *));
FUNCTION(vector_finite, bool(long, const double *));
FUNCTION(vector_add, void(long, double, const double *, double *));
FUNCTION(vector_scale, void(long, double, double *));
FUNCTION(vector_copy, void(long, const double *, double *));
FUNCTION(vector_zero, void(long, double *));
FUNCTION(vector_pad, void(int, const double *, double *));
FUNCTION(vector_cross, void(const double *, const double *, double *));

#include <case/expression.h>

CONSTANT(VARIABLE_X, 0);
CONSTANT(VARIABLE_Y, 1);
CONSTANT(VARIABLE_Z, 2);
CONSTANT(VARIABLE_T, 3);
CONSTANT(VARIABLE_ANGLE, 4);
CONSTANT(VARIABLE_U, 5);
CONSTANT(VARIABLE_V, 6);
CONSTANT(VARIABLE_W, 7);
CONSTANT(VARIABLE_SPIN_X, 8);
CONSTANT(VARIABLE_SPIN_Y, 9);
CONSTANT(VARIABLE_SPIN_Z, 10);
CONSTANT(VARIABLE_COUNT, 11);
ENUMERATION(Variable);
SAME_TYPE(Expression, struct Expression);
FUNCTION(expression_uses, bool(const Expression *, Variable));
FUNCTION(expression_evaluate, bool(const Expression *, const double *, double *, Error *));
FUNCTION(expression_at, bool(const Expression *, int, const double *, double, double *, Error *));

#include <case/shape.h>

CONSTANT(SHAPE_NONE, 0);
CONSTANT(SHAPE_ELLIPSOID, 1);
CONSTANT(SHAPE_POLYGON, 2);
CONSTANT(SHAPE_CUBOID, 3);
CONSTANT(SHAPE_IMPLICIT, 4);
ENUMERATION(ShapeKind);
FIRST(Shape, kind, ShapeKind);
NEXT(Shape, kind, dim, int);
NEXT(Shape, dim, half, double[3]);
NEXT(Shape, half, corner_count, int);
NEXT(Shape, corner_count, corners, double *);
NEXT(Shape, corners, level, Expression *);

#include <case/case.h>

CONSTANT(NO_AXIS, -1);
CONSTANT(LARGEST_CASE_FILE, 1048576);
CONSTANT(CASE_MOST_CELLS, 4000000);
FIRST(MeshSection, box_dim, int);
NEXT(MeshSection, box_dim, box, double[3][2]);
NEXT(MeshSection, box, cells, int[3]);
NEXT(MeshSection, cells, map, Expression *);
NEXT(MeshSection, map, file, char *);
NEXT(MeshSection, file, size, double);
NEXT(MeshSection, size, refine, int);
NEXT(MeshSection, refine, axis, int);
NEXT(MeshSection, axis, motion, Expression *);
FIRST(FluidSection, density, double);
NEXT(FluidSection, density, viscosity, double);
NEXT(FluidSection, viscosity, reynolds, double);
NEXT(FluidSection, reynolds, gravity, Expression *);
NEXT(FluidSection, gravity, force, Expression *);
NEXT(FluidSection, force, velocity, Expression *);
CONSTANT(BOUNDARY_WALL, 0);
CONSTANT(BOUNDARY_VELOCITY, 1);
CONSTANT(BOUNDARY_SLIP, 2);
CONSTANT(BOUNDARY_OUTFLOW, 3);
CONSTANT(BOUNDARY_OUTLET, 4);
CONSTANT(BOUNDARY_TRACTION, 5);
CONSTANT(BOUNDARY_PERIODIC, 6);
CONSTANT(BOUNDARY_SURFACE, 7);
CONSTANT(BOUNDARY_WAVE, 8);
ENUMERATION(BoundaryType);
CONSTANT(THEORY_STOKES, 0);
CONSTANT(THEORY_AIRY, 1);
ENUMERATION(WaveTheory);
FIRST(BoundarySection, name, char *);
NEXT(BoundarySection, name, origin, char *);
NEXT(BoundarySection, origin, type, BoundaryType);
NEXT(BoundarySection, type, velocity, Expression *);
NEXT(BoundarySection, velocity, traction, Expression *);
NEXT(BoundarySection, traction, height, Expression *);
NEXT(BoundarySection, height, tension, Expression *);
NEXT(BoundarySection, tension, leaky, bool);
NEXT(BoundarySection, leaky, slip, double);
NEXT(BoundarySection, slip, contact_angle, double);
NEXT(BoundarySection, contact_angle, wave_height, double);
NEXT(BoundarySection, wave_height, period, double);
NEXT(BoundarySection, period, theory, WaveTheory);
NEXT(BoundarySection, theory, ramp, double);
NEXT(BoundarySection, ramp, absorb, double);
CONSTANT(DIRECTIONS, 6);
CONSTANT(DIRECTION_ANGLE, 5);
FIRST(BodySection, name, char *);
NEXT(BodySection, name, origin, char *);
NEXT(BodySection, origin, shape, Shape);
NEXT(BodySection, shape, has_centre, bool);
NEXT(BodySection, has_centre, centre, double[3]);
NEXT(BodySection, centre, angle, double[3]);
NEXT(BodySection, angle, density, double);
NEXT(BodySection, density, mass, double);
NEXT(BodySection, mass, inertia, double[3]);
NEXT(BodySection, inertia, has_mass_centre, bool);
NEXT(BodySection, has_mass_centre, mass_centre, double[3]);
NEXT(BodySection, mass_centre, cells, int);
NEXT(BodySection, cells, slip, double);
NEXT(BodySection, slip, gap, double);
NEXT(BodySection, gap, fluid_load, bool);
NEXT(BodySection, fluid_load, free, bool[6]);
NEXT(BodySection, free, velocity, Expression *);
NEXT(BodySection, velocity, spin, Expression *);
NEXT(BodySection, spin, force, Expression *);
NEXT(BodySection, force, torque, Expression *);
FIRST(TimeSection, steady, bool);
NEXT(TimeSection, steady, step, double);
NEXT(TimeSection, step, end, double);
NEXT(TimeSection, end, tolerance, double);
CONSTANT(SCHEME_BDF2, 0);
CONSTANT(SCHEME_EULER, 1);
CONSTANT(SCHEME_BDF3, 2);
ENUMERATION(TimeScheme);
CONSTANT(INCOMPRESSIBILITY_EXACT, 0);
CONSTANT(INCOMPRESSIBILITY_PENALTY, 1);
CONSTANT(INCOMPRESSIBILITY_AUGMENTED, 2);
ENUMERATION(Incompressibility);
CONSTANT(CONVECTION_STABLE, 0);
CONSTANT(CONVECTION_SKEW, 1);
CONSTANT(CONVECTION_PLAIN, 2);
ENUMERATION(Convection);
CONSTANT(LINEARISATION_PREDICTED, 0);
CONSTANT(LINEARISATION_EXTRAPOLATED, 1);
CONSTANT(LINEARISATION_EXTRAPOLATED_GRADIENT, 2);
CONSTANT(LINEARISATION_LAGGED, 3);
CONSTANT(LINEARISATION_LAGGED_GRADIENT, 4);
ENUMERATION(Linearisation);
FUNCTION(linearisation_is_gradient, bool(Linearisation));
CONSTANT(ITERATION_AUTO, 0);
CONSTANT(ITERATION_PICARD, 1);
CONSTANT(ITERATION_NEWTON, 2);
ENUMERATION(Iteration);
CONSTANT(SURFACE_SUPG, 0);
CONSTANT(SURFACE_GALERKIN, 1);
CONSTANT(SURFACE_CAPTURING, 2);
CONSTANT(SURFACE_HERMITE, 3);
ENUMERATION(SurfaceMethod);
CONSTANT(BODY_IMPLICIT, 0);
CONSTANT(BODY_RKF, 1);
CONSTANT(BODY_ADAMS, 2);
ENUMERATION(BodyMethod);
CONSTANT(COUPLING_ACCELERATED, 0);
CONSTANT(COUPLING_PLAIN, 1);
ENUMERATION(Coupling);
CONSTANT(MESH_REBUILD, 0);
CONSTANT(MESH_WEDGES, 1);
CONSTANT(MESH_FITTED, 2);
ENUMERATION(MeshMethod);
FIRST(MethodSection, time, TimeScheme);
NEXT(MethodSection, time, incompressibility, Incompressibility);
NEXT(MethodSection, incompressibility, penalty, double);
NEXT(MethodSection, penalty, convection, Convection);
NEXT(MethodSection, convection, linearisation, Linearisation);
NEXT(MethodSection, linearisation, iteration, Iteration);
NEXT(MethodSection, iteration, bound, bool);
NEXT(MethodSection, bound, surface, SurfaceMethod);
NEXT(MethodSection, surface, body, BodyMethod);
NEXT(MethodSection, body, coupling, Coupling);
NEXT(MethodSection, coupling, mesh, MeshMethod);
NEXT(MethodSection, mesh, coupling_tolerance, double);
NEXT(MethodSection, coupling_tolerance, solver_tolerance, double);
NEXT(MethodSection, solver_tolerance, passes, int);
FIRST(Case, name, char *);
NEXT(Case, name, directory, char *);
NEXT(Case, directory, text, char *);
NEXT(Case, text, mesh, MeshSection);
NEXT(Case, mesh, fluid, FluidSection);
NEXT(Case, fluid, boundary_count, int);
NEXT(Case, boundary_count, boundaries, BoundarySection *);
NEXT(Case, boundaries, body_count, int);
NEXT(Case, body_count, bodies, BodySection *);
NEXT(Case, bodies, time, TimeSection);
NEXT(Case, time, method, MethodSection);
NEXT(Case, method, output_every, int);
NEXT(Case, output_every, document, struct Document *);
FUNCTION(case_read, Case *(const char *, const char *const *, int, Error *));
FUNCTION(case_from_bytes, Case *(const char *, const char *, size_t, const char *const *, int, Error *));
FUNCTION(case_parse, Case *(const char *, Error *));
FUNCTION(case_free, void(Case *));
FUNCTION(case_check_dimension, bool(const Case *, int, Error *));
FUNCTION(case_check_runnable, bool(const Case *, Error *));
FUNCTION(case_differences, char *(const Case *, const Case *));
FUNCTION(case_path, char *(const Case *, const char *));

#include <fem/element.h>

CONSTANT(MOST_CELL_NODES, 27);
CONSTANT(MOST_FACE_NODES, 9);
FUNCTION(element_nodes, int(int));
FIRST(Basis, place, double[3]);
NEXT(Basis, place, weight, double);
NEXT(Basis, weight, value, double[27]);
NEXT(Basis, value, slope, double[3][27]);
FUNCTION(element_basis, void(int, const double *, Basis *));
FUNCTION(element_rule, const Basis *(int));
FUNCTION(element_face_rule, const Basis *(int, int));
FUNCTION(element_at_nodes, const Basis *(int));
FUNCTION(element_face_node, int(int, int));
FUNCTION(element_on_face, bool(int, int));

#include <fem/rigid.h>

CONSTANT(POSE_SIZE, 7);
CONSTANT(POSE_TURN, 3);
FUNCTION(pose_make, void(int, const double *, const double *, double *));
FUNCTION(pose_rotation, void(int, const double *, double (*)[3]));
FUNCTION(pose_to_world, void(int, const double *, const double *, double *));
FUNCTION(pose_to_body, void(int, const double *, const double *, double *));
FUNCTION(pose_rate, void(int, const double *, const double *, double *));
FUNCTION(pose_normalise, void(int, double *));
FUNCTION(pose_displace, void(int, const double *, double *));
FUNCTION(pose_turn_between, double(int, const double *, const double *, double *));
FUNCTION(rigid_velocity, void(int, const double *, const double *, const double *, double *));
FUNCTION(rigid_add_force, void(int, const double *, const double *, const double *, double *));

#include <frame/frame.h>

CONSTANT(ARRAY_NAME_SIZE, 64);
CONSTANT(ARRAY_MOST_RANK, 4);
CONSTANT(ANY_SIZE, -1);
CONSTANT(ARRAY_REAL, 0);
CONSTANT(ARRAY_INTEGER, 1);
CONSTANT(ARRAY_TEXT, 2);
ENUMERATION(ArrayType);
FIRST(Extent, rank, int);
NEXT(Extent, rank, size, long[4]);
FIRST(Array, name, char[64]);
NEXT(Array, name, type, ArrayType);
NEXT(Array, type, extent, Extent);
NEXT(Array, extent, data, void *);
FIRST(Frame, arrays, Array *);
NEXT(Frame, arrays, count, int);
FUNCTION(extent_count, long(Extent));
FUNCTION(array_bytes, size_t(const Array *));
FUNCTION(frame_clear, void(Frame *));
FUNCTION(frame_copy, void(Frame *, const Frame *));
FUNCTION(frame_find, const Array *(const Frame *, const char *));
FUNCTION(frame_size, long(const Frame *, const char *, int));
FUNCTION(frame_put, void *(Frame *, const char *, ArrayType, Extent, const void *));
FUNCTION(frame_put_reals, double *(Frame *, const char *, Extent, const double *));
FUNCTION(frame_put_integers, int *(Frame *, const char *, Extent, const int *));
FUNCTION(frame_put_real, void(Frame *, const char *, double));
FUNCTION(frame_put_integer, void(Frame *, const char *, int));
FUNCTION(frame_put_text, void(Frame *, const char *, const char *));
FUNCTION(frame_reserve, void *(Frame *, const char *, ArrayType, Extent));
FUNCTION(frame_take, void(Frame *, Array *));
FUNCTION(frame_remove, void(Frame *, const char *));
FUNCTION(frame_reals, double *(const Frame *, const char *, Extent, Error *));
FUNCTION(frame_integers, int *(const Frame *, const char *, Extent, Error *));
FUNCTION(frame_text, const char *(const Frame *, const char *, Error *));
FUNCTION(frame_real, double(const Frame *, const char *, double));
FUNCTION(frame_integer, int(const Frame *, const char *, int));

#include <frame/stream.h>

OBJECT(ARRAY_TYPE_NAMES, const char *const[]);
CONSTANT(READ_FRAME, 0);
CONSTANT(READ_END, 1);
CONSTANT(READ_CUT, 2);
CONSTANT(READ_BAD, 3);
ENUMERATION(ReadResult);
FIRST(Reader, file, FILE *);
NEXT(Reader, file, name, const char *);
NEXT(Reader, name, frames, long);
NEXT(Reader, frames, offset, long);
NEXT(Reader, offset, takes_bare, bool);
FUNCTION(reader_open, bool(Reader *, const char *, Error *));
FUNCTION(reader_close, void(Reader *));
FUNCTION(reader_next, ReadResult(Reader *, Frame *, Error *));
FUNCTION(frame_write, bool(const Frame *, FILE *, const char *, Error *));
FUNCTION(frame_send, bool(const Frame *, bool, FILE *, const char *, Error *));

#include <mesh/mesh.h>

FIRST(Face, cell, int);
NEXT(Face, cell, face, int);
NEXT(Face, face, side, int);
FIRST(Mesh, dim, int);
NEXT(Mesh, dim, axis, int);
NEXT(Mesh, axis, node_count, int);
NEXT(Mesh, node_count, cell_count, int);
NEXT(Mesh, cell_count, face_count, int);
NEXT(Mesh, face_count, side_count, int);
NEXT(Mesh, side_count, nodes, double *);
NEXT(Mesh, nodes, cells, int *);
NEXT(Mesh, cells, faces, Face *);
NEXT(Mesh, faces, sides, const char *);
FUNCTION(mesh_view, bool(Mesh *, const Frame *, Error *));
FUNCTION(mesh_store, void(const Mesh *, Frame *));
FUNCTION(mesh_side_has_label, bool(const Mesh *, int, const char *));
FUNCTION(mesh_require_label, bool(const Mesh *, const char *, Error *));
FUNCTION(mesh_cell, const int *(const Mesh *, int));
FUNCTION(mesh_node, double *(const Mesh *, int));
FUNCTION(mesh_face_node, int(const Mesh *, const Face *, int));
FUNCTION(face_is_mirrored, bool(const Face *));
FUNCTION(mesh_outward_node, int(const Mesh *, const Face *, int));
FUNCTION(mesh_cell_centre, const double *(const Mesh *, int));
FUNCTION(mesh_face_middle, const double *(const Mesh *, const Face *));

#include <mesh/geometry.h>

FIRST(Point, basis, const Basis *);
NEXT(Point, basis, cell, int);
NEXT(Point, cell, x, double[3]);
NEXT(Point, x, jacobian, double);
NEXT(Point, jacobian, inverse, double[3][3]);
NEXT(Point, inverse, gradient, double[3][27]);
NEXT(Point, gradient, ring, double);
NEXT(Point, ring, measure, double);
NEXT(Point, measure, normal, double[3]);
FUNCTION(cell_point, void(const Mesh *, int, const Basis *, Point *));
FUNCTION(face_point, void(const Mesh *, const Face *, int, Point *));
FUNCTION(face_point_at, void(const Mesh *, const Face *, const Basis *, Point *));
FUNCTION(edge_point, void(const Mesh *, const Face *, int, int, Point *, double *));
FUNCTION(point_face_gradient, void(const Point *, int, double *));
FUNCTION(point_vector, void(const Mesh *, const Point *, const double *, double *));
FUNCTION(point_gradient, void(const Mesh *, const Point *, const double *, double (*)[3]));
FUNCTION(point_pressure, double(const Mesh *, const Point *, const double *));
FUNCTION(mesh_volume, double(const Mesh *));
FUNCTION(mesh_bounds, double(const Mesh *, double *, double *));
FUNCTION(cell_span, double(const Mesh *, int, int));
FUNCTION(cell_width, double(const Mesh *, int));
FUNCTION(mesh_check_cells, bool(const Mesh *, Error *));
FIRST(PlaceName, text, char[64]);
FUNCTION(place_name, PlaceName(int, const double *));

#include <mesh/locate.h>

SAME_TYPE(Locator, struct Locator);
FIRST(Location, cell, int);
NEXT(Location, cell, place, double[3]);
NEXT(Location, place, outside, double);
FUNCTION(locator_new, Locator *(const Mesh *));
FUNCTION(locator_free, void(Locator *));
FUNCTION(locator_holds, bool(const Locator *, const double *, Location *));
FUNCTION(locator_find, Location(const Locator *, const double *));

#include <domain/clock.h>

CONSTANT(MOST_LEVELS, 4);
FIRST(Clock, time, double);
NEXT(Clock, time, step, int);
NEXT(Clock, step, pass, int);
NEXT(Clock, pass, levels, int);
NEXT(Clock, levels, past, const double *);
NEXT(Clock, past, weights, const double *);
FUNCTION(clock_view, bool(Clock *, const Frame *, Error *));
FUNCTION(clock_rate, void(const Clock *, long, const double *, const double *, double *));
FUNCTION(clock_integrate, void(const Clock *, long, const double *, const double *, double *));
FUNCTION(clock_order, int(const Clock *));
FUNCTION(clock_extrapolate, void(const Clock *, int, long, const double *, double *));
FUNCTION(clock_past, double *(const Clock *, const Frame *, const char *, Extent, Error *));
FUNCTION(clock_reserve_past, double *(Frame *, const char *, Extent, int));

#include <domain/domain.h>

CONSTANT(NO_BODY, -1);
FIRST(SideRole, type, BoundaryType);
NEXT(SideRole, type, section, const BoundarySection *);
NEXT(SideRole, section, body, int);
NEXT(SideRole, body, slip, double);
FIRST(Domain, setup, Case *);
NEXT(Domain, setup, mesh, Mesh);
NEXT(Domain, mesh, roles, SideRole *);
NEXT(Domain, roles, master, int *);
NEXT(Domain, master, period_count, int);
NEXT(Domain, period_count, periods, double[3][3]);
NEXT(Domain, periods, surface_count, int);
NEXT(Domain, surface_count, surface_nodes, int *);
NEXT(Domain, surface_nodes, surface_index, int *);
NEXT(Domain, surface_index, revision, int);
NEXT(Domain, revision, known, Frame);
FUNCTION(domain_load, bool(Domain *, const Frame *, Error *));
FUNCTION(domain_start, bool(Domain *, Case *, Frame *, Error *));
FUNCTION(domain_clear, void(Domain *));
FUNCTION(domain_role, const SideRole *(const Domain *, const Face *));
FUNCTION(domain_surface_master, int(const Domain *, int));
FUNCTION(domain_on_axis, bool(const Domain *, const Face *));
FUNCTION(boundary_is_open, bool(BoundaryType));
FUNCTION(domain_has_open_side, bool(const Domain *));
FUNCTION(domain_direction_exists, bool(const Domain *, int));
FUNCTION(domain_direction_free, bool(const Domain *, int, int));
FUNCTION(domain_has_free_body, bool(const Domain *));

#include <domain/stage.h>

FIRST(Stage, name, const char *);
NEXT(Stage, name, run, bool (*)(void **, Domain *, Frame *, Error *));
NEXT(Stage, run, release, void (*)(void *));
FUNCTION(stage_apply, bool(const Stage *, void **, Domain *, Frame *, Error *));
FUNCTION(stage_main, int(const Stage *, const char *, const char *, int, char **));
