/* A user's program on the library of release 0.1.0. It uses every macro, and measures a stored run.
 *
 *   program CASE RUN --across X
 *
 * It prints a row for each frame with fields: the time, the volume, the flow at (X, -0.3), and the height of
 * the point (1, 0) of the body. */
#include <base/memory.h>
#include <base/vector.h>
#include <domain/stage.h>
#include <fem/rigid.h>
#include <frame/stream.h>
#include <mesh/geometry.h>
#include <mesh/locate.h>

#include <string.h>

#define HAS_TYPE(value, ...) __builtin_types_compatible_p(__typeof__(value), __VA_ARGS__)
#define REQUIRE(condition) ((condition) || fail_compute(error, "line %d: %s is false", __LINE__, #condition))

_Static_assert(HAS_TYPE(FLOTSAM_VERSION, char[]), "the version is a string literal");
_Static_assert(HAS_TYPE(NEW(int, 1), int *) && HAS_TYPE(RESIZE(int, NULL, 1), int *) &&
                   HAS_TYPE(COPY(int, NULL, 1), int *),
               "the allocators give pointers of the type asked for");
_Static_assert(HAS_TYPE(COUNT_OF("abc"), int) && COUNT_OF("abc") == 4, "COUNT_OF is an int");

void *user_allocate(size_t size) NEVER_NULL;
void user_print(const char *format, ...) PRINTF_LIKE(1, 2);

static bool check_error_macros(Error *error)
{
    Error input, compute, noted[2];
    const bool any = fail_input(&input, "bad %d", 1) || fail_compute(&compute, "lost %d", 2) ||
                     fail_within(&compute, "step %d", 3);
    note_input(&noted[0], "bad");
    note_compute(&noted[1], "lost");
    return REQUIRE(!any) && REQUIRE(input.status == STATUS_BAD_INPUT && !strcmp(input.message, "bad 1")) &&
           REQUIRE(compute.status == STATUS_FAILED && !strcmp(compute.message, "step 3: lost 2")) &&
           REQUIRE(noted[0].status == STATUS_BAD_INPUT && noted[1].status == STATUS_FAILED);
}

static bool check_other_macros(Error *error)
{
    double *first = NEW(double, 1);
    first = RESIZE(double, first, 2);
    first[1] = -5;
    double *second = COPY(double, first, 2);
    const double length = vector_norm(2, second);
    free(first);
    free(second);
    const Extent extent = EXTENT(2, 3), scalar = SCALAR;
    return REQUIRE(length == 5) && REQUIRE(extent.rank == 2 && extent_count(extent) == 6) &&
           REQUIRE(scalar.rank == 0 && extent_count(scalar) == 1) &&
           REQUIRE(fabs(GAUSS_REACH - sqrt(0.6)) < 1e-15) && REQUIRE(!strcmp(FRAME_MAGIC, "flotsam ")) &&
           REQUIRE(!strcmp(ARRAY_TYPE_NAMES[ARRAY_REAL], "f8")) &&
           REQUIRE(!strcmp(ARRAY_TYPE_NAMES[ARRAY_INTEGER], "i4")) &&
           REQUIRE(!strcmp(ARRAY_TYPE_NAMES[ARRAY_TEXT], "u1"));
}

/* The case is runs/plane.ini. */
static bool check_case(const char *path, Error *error)
{
    const char *const settings[] = {"method.preset=paper", "method.time=bdf3"};
    Case *setup = case_read(path, settings, COUNT_OF(settings), error);
    if (!setup)
        return false;
    const BodySection *disc = &setup->bodies[0];
    const MethodSection *method = &setup->method;
    double tow[3];
    const bool ok =
        expression_at(disc->velocity, 0, NULL, 0.25, tow, error) &&
        REQUIRE(fabs(tow[0] - 0.3 * tanh(1)) < 1e-15) && REQUIRE(setup->fluid.viscosity == 0.02) &&
        REQUIRE(disc->shape.kind == SHAPE_ELLIPSOID && disc->shape.half[0] == 0.12) &&
        REQUIRE(!disc->free[0] && disc->free[1] && disc->free[DIRECTION_ANGLE]) &&
        REQUIRE(setup->boundary_count == 4 && setup->boundaries[3].type == BOUNDARY_SURFACE) &&
        REQUIRE(method->time == SCHEME_BDF3 && method->body == BODY_RKF && method->mesh == MESH_WEDGES);
    case_free(setup);
    return ok;
}

static bool measure(const Domain *domain, const Frame *frame, const double x[2], Error *error)
{
    const Mesh *mesh = &domain->mesh;
    const double *velocity = frame_reals(frame, "velocity", EXTENT(mesh->node_count, 2), error);
    const double *pressure = frame_reals(frame, "pressure", EXTENT(ANY_SIZE, 3), error);
    const double *pose = frame_reals(frame, "body.pose", EXTENT(1, POSE_SIZE), error);
    Locator *locator = locator_new(mesh);
    Location location;
    const bool found = locator_holds(locator, x, &location);
    locator_free(locator);
    if (!velocity || !pressure || !pose || !REQUIRE(found))
        return false;
    Basis basis;
    Point point;
    double value[3], tip[2];
    element_basis(2, location.place, &basis);
    cell_point(mesh, location.cell, &basis, &point);
    point_vector(mesh, &point, velocity, value);
    pose_to_world(2, pose, (const double[]){1, 0}, tip);
    printf("%.17g,%.17g,%.17g,%.17g,%.17g,%.17g\n", frame_real(frame, "time", NAN), mesh_volume(mesh),
           value[0], value[1], point_pressure(mesh, &point, pressure), tip[1]);
    return true;
}

static bool measure_run(const char *path, const double x[2], Error *error)
{
    Reader reader = {0};
    Frame frame = {0};
    Domain domain = {0};
    ReadResult result = READ_BAD;
    bool ok = reader_open(&reader, path, error);
    puts("t,volume,u,v,p,tip");
    while (ok && (result = reader_next(&reader, &frame, error)) == READ_FRAME)
        if (frame_find(&frame, "mesh.nodes"))
            ok = domain_load(&domain, &frame, error) && measure(&domain, &frame, x, error);
    domain_clear(&domain);
    frame_clear(&frame);
    reader_close(&reader);
    return ok && result == READ_END;
}

static bool run(const Arguments *arguments, Error *error)
{
    double x[2] = {0, -0.3};
    return check_error_macros(error) && check_other_macros(error) &&
           check_case(arguments_operand(arguments, 0), error) &&
           arguments_number(arguments, "across", &x[0], error) &&
           measure_run(arguments_operand(arguments, 1), x, error);
}

int main(int argc, char **argv)
{
    static const Option options[] = {{"across", 'x', "X", "where to measure the flow"}, {0}};
    static const Command command = {.name = "program",
                                    .operands = "CASE RUN",
                                    .least = 2,
                                    .most = 2,
                                    .summary = "Measure a stored run.",
                                    .example = "program plane.ini plane.flo --across 0.1",
                                    .options = options,
                                    .run = run};
    return command_main(&command, argc, argv);
}
