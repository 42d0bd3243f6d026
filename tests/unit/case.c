/* Tests of lib/case on valid input: what each key means, formulas, --set, and the differences between two
 * cases. */
#include "case/case.h"

#include "base/memory.h"
#include "base/text.h"
#include "case/keys.h"
#include "check.h"

#include <glob.h>
#include <string.h>

#define TANK "data/cases/tank.ini"
#define SET(...) (const char *const[]){__VA_ARGS__}, COUNT_OF(((const char *const[]){__VA_ARGS__}))

static Error error;

/* Ends the program if the case did not load, which the test runner counts as a failure. */
static Case *loaded(Case *setup)
{
    if (!setup) {
        printf("# %s\n", error.message);
        exit(1);
    }
    return setup;
}

static Case *tank(const char *const *settings, int count)
{
    return loaded(case_read(TANK, settings, count, &error));
}

static double component(const Expression *expression, double x, double y, double t, int index)
{
    double value[3];
    return expression_at(expression, 2, (double[]){x, y}, t, value, &error) ? value[index] : NAN;
}

static void test_tank(void)
{
    Case *setup = tank(NULL, 0);
    CHECK(setup->mesh.box_dim == 2 && setup->mesh.box[1][1] == 0.3 && setup->mesh.axis == NO_AXIS);
    CHECK(setup->fluid.viscosity == 0.01 && component(setup->fluid.gravity, 0, 0, 0, 1) == -9.81);
    CHECK(setup->boundary_count == 4 && strcmp(setup->boundaries[1].name, "right") == 0);
    CHECK(setup->boundaries[2].type == BOUNDARY_SLIP && isinf(setup->boundaries[2].slip));
    CHECK(setup->boundaries[3].type == BOUNDARY_SURFACE && setup->boundaries[3].contact_angle == M_PI / 2);
    const BodySection *disc = setup->bodies;
    CHECK(disc->shape.kind == SHAPE_ELLIPSOID && disc->shape.half[1] == 0.15 && disc->centre[1] == 0.001);
    CHECK(disc->has_centre && !disc->has_mass_centre && isnan(disc->mass) && disc->free[DIRECTION_ANGLE]);
    CHECK(component(disc->force, 0, 0.5, 0, 1) == -2 && strcmp(disc->origin, "tank.ini:21") == 0);
    CHECK(expression_uses(disc->force, VARIABLE_Y) && !expression_uses(disc->force, VARIABLE_T));
    CHECK(!setup->time.steady && setup->time.step == 0.005 && setup->output_every == 1);
    case_free(setup);
}

static void test_examples_round_trip(void)
{
    glob_t found = {0};
    CHECK(glob("data/cases/*.ini", 0, NULL, &found) == 0 && found.gl_pathc >= 9);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        Case *setup = loaded(case_read(found.gl_pathv[i], NULL, 0, &error));
        Case *again = loaded(case_parse(setup->text, &error));
        CHECK(strcmp(setup->text, again->text) == 0 && case_check_runnable(again, &error));
        case_free(setup);
        case_free(again);
    }
    globfree(&found);
}

static void test_formulas(void)
{
    static const struct {
        const char *formula;
        double value; /* at x = 2, y = 3, t = 4 */
    } table[] = {{"-x^2", -4},          {"2^3^2", 512},    {"x**y", 8},           {"1e-1*x + 2E+1", 20.2},
                 {"log(exp(t))", 4},    {"cos(pi)", -1},   {"t > y ? 1 : 5", 1},  {"x <= 2 && y != 3", 0},
                 {"min(x, y, t)", 2},   {"mod(-1, y)", 2}, {"hypot(y, t)", 5},    {"floor(y/x)", 1},
                 {"\u2212x\u00b2", -4}, {"LIFT", 0.001},   {"x - 2*(1 - x)", 4.0}};
    for (int i = 0; i < COUNT_OF(table); i++) {
        char *setting = text_format("top.height=%s", table[i].formula);
        Case *setup = tank(SET(setting));
        if (!CHECK_NEAR(component(setup->boundaries[3].height, 2, 3, 4, 0), table[i].value, 1e-14))
            printf("# %s\n", setting);
        case_free(setup);
        free(setting);
    }
    Case *setup = tank(SET("top.height=1/x", "disc.torque=-spin - 2*angle + u"));
    CHECK(isnan(component(setup->boundaries[3].height, 0, 3, 0, 0)));
    CHECK(strstr(error.message, "[boundary top] height is not finite at x = 0, y = 3") != NULL);
    const double state[VARIABLE_COUNT] = {[VARIABLE_SPIN_Z] = 1, [VARIABLE_ANGLE] = 10, [VARIABLE_U] = 100};
    double torque[3];
    CHECK(expression_evaluate(setup->bodies[0].torque, state, torque, &error) && torque[0] == 79);
    case_free(setup);
}

static void test_shapes(void)
{
    Case *setup = tank(SET("disc.shape=polygon(0, 0, 0, min(1, 2), 2, 0, 0, 0)", "b.shape=rectangle(2, 4)",
                           "c.shape=implicit(x^4 + y^4 - lift)", "c.angle=0.5", "c.inertia=3"));
    const Shape *polygon = &setup->bodies[0].shape, *rectangle = &setup->bodies[1].shape;
    CHECK(polygon->corner_count == 3 && polygon->corners[0] == 2 && polygon->corners[3] == 1);
    CHECK(rectangle->kind == SHAPE_POLYGON && rectangle->corners[4] == 1 && rectangle->corners[5] == 2);
    CHECK_NEAR(component(setup->bodies[2].shape.level, 1, 0, 0, 0), 0.999, 1e-15);
    CHECK(setup->bodies[2].angle[2] == 0.5 && setup->bodies[2].inertia[2] == 3);
    case_free(setup);
    setup = loaded(case_parse("[body a]\nshape = cuboid(2, 4, 6)\nfree = z, angle_x\nslip = free", &error));
    const BodySection *body = setup->bodies;
    CHECK(body->shape.kind == SHAPE_CUBOID && body->shape.half[2] == 3 && isinf(body->slip));
    CHECK(!body->free[0] && body->free[2] && body->free[3] && !body->free[5]);
    CHECK(case_check_dimension(setup, 3, &error) && !case_check_dimension(setup, 2, &error));
    CHECK(!case_check_runnable(setup, &error) && setup->time.steady);
    case_free(setup);
}

static void test_settings(void)
{
    Case *setup = tank(SET("lift=1", "lift=0.08", "time.end=2*stiffness", "right.velocity=1, 0",
                           "right.type=velocity", "disc.force=", "output.every=5", "lid.height=1"));
    CHECK(setup->bodies[0].centre[1] == 0.08 && setup->time.end == 8 && setup->output_every == 5);
    CHECK(setup->boundaries[0].type == BOUNDARY_SLIP && setup->boundaries[1].type == BOUNDARY_VELOCITY);
    CHECK(!setup->bodies[0].force && setup->boundaries[4].type == BOUNDARY_SURFACE);
    case_free(setup);
    setup = tank(SET("disc=", "time=", "fluid.reynolds=50", "mesh.file=/some/where/a #1.msh"));
    CHECK(setup->body_count == 0 && setup->time.steady && setup->fluid.viscosity == 0.02);
    CHECK(setup->mesh.box_dim == 0 && !strstr(setup->text, "where") && strstr(setup->text, "\"a #1.msh\""));
    char *path = case_path(setup, "ring.geo");
    CHECK(strcmp(path, "data/cases/ring.geo") == 0);
    free(path);
    case_free(setup);
    setup = loaded(case_read("data/cases/cavity.ini", SET("top.type=slip"), &error));
    CHECK(setup->boundaries[0].type == BOUNDARY_SLIP && !setup->boundaries[0].velocity);
    case_free(setup);
}

static void test_preset(void)
{
    Case *setup =
        tank(SET("method.time=bdf2", "method.preset=paper", "method.mesh=rebuild", "method.bound=yes"));
    const MethodSection *method = &setup->method;
    CHECK(method->time == SCHEME_BDF2 && method->mesh == MESH_REBUILD && method->bound);
    CHECK(method->incompressibility == INCOMPRESSIBILITY_PENALTY && method->penalty == 1e-6);
    CHECK(method->convection == CONVECTION_PLAIN && method->surface == SURFACE_CAPTURING);
    CHECK(method->body == BODY_RKF && method->coupling == COUPLING_PLAIN);
    case_free(setup);
}

static void check_differences(const char *const *settings, int count, const char *wanted)
{
    Case *before = tank(SET("parameters.T=2", "time.end=T")), *now = tank(settings, count);
    char *differences = case_differences(before, now);
    if (!CHECK(strcmp(differences ? differences : "", wanted) == 0))
        printf("# %s\n", differences ? differences : "none");
    free(differences);
    case_free(before);
    case_free(now);
}

static void test_differences(void)
{
    check_differences(SET("time.end=9", "output.every=3", "disc.centre=0,lift"), "");
    check_differences(SET("parameters.T=5", "time.end=T"), "");
    check_differences(SET("stiffness=8"), "stiffness was 4 and is now 8");
    check_differences(SET("method.time=euler", "disc.cells="),
                      "method.time was not given and is now euler; disc.cells was 48 and is now not given");
    check_differences(SET("disc="), "[body disc] is gone");
}

static void test_fill_and_gas(void)
{
    Case *setup = tank(SET("top=", "fluid.fill=y < 0", "mesh.finest=0.01", "gas.pressure=2"));
    const BoundarySection *surface = &setup->boundaries[setup->boundary_count - 1];
    CHECK(strcmp(surface->name, FILL_SURFACE_NAME) == 0 && surface->type == BOUNDARY_SURFACE);
    CHECK(component(setup->fluid.fill, 0, -1, 0, 0) == 1 && setup->mesh.finest == 0.01);
    CHECK(setup->gas.given && setup->gas.enclosed == 2 && setup->gas.gamma == 1.4);
    Case *again = loaded(case_parse(setup->text, &error));
    CHECK(strcmp(setup->text, again->text) == 0 && case_check_runnable(again, &error));
    case_free(setup);
    case_free(again);
    static const char *const table[][2] = {{"time=", "in a steady solve"},
                                           {"method.mesh=wedges", "set [method] mesh = rebuild"},
                                           {"method.surface=hermite", "set [method] surface = supg"}};
    for (int i = 0; i < COUNT_OF(table); i++) {
        setup = tank(SET("gas.pressure=1", table[i][0]));
        CHECK(!case_check_runnable(setup, &error) && strstr(error.message, table[i][1]));
        case_free(setup);
    }
}

static void test_wetting_keys(void)
{
    Case *setup = tank(SET("top.tension=1", "left.type=", "left.contact_angle=1",
                           "right.type=", "right.slip=1", "right.pinned=yes", "disc.contact_angle=2"));
    const BoundarySection *left = &setup->boundaries[0], *right = &setup->boundaries[1];
    CHECK(left->type == BOUNDARY_WALL && left->has_contact_angle && left->contact_angle == 1 &&
          !left->pinned);
    CHECK(right->type == BOUNDARY_SLIP && right->pinned && !right->has_contact_angle);
    CHECK(setup->bodies->has_contact_angle && setup->bodies->contact_angle == 2 && !setup->gas.given);
    case_free(setup);
    setup = tank(SET("top.type=", "top.contact_angle=1"));
    CHECK(setup->boundaries[3].type == BOUNDARY_SURFACE);
    case_free(setup);
}

static void test_manual_has_every_key(void)
{
    static char manual[1 << 16];
    FILE *file = fopen("papers/manual/case.md", "r");
    if (!CHECK(file != NULL))
        return;
    CHECK(fread(manual, 1, sizeof manual - 1, file) > 0);
    fclose(file);
    for (int kind = 0; kind < SECTION_KINDS; kind++) {
        char *heading = text_format("\n## `[%s", section_kind_names[kind]);
        const char *start = strstr(manual, heading), *end = start ? strstr(start + 1, "\n## ") : NULL;
        free(heading);
        for (const Key *key = keys_of((SectionKind)kind); CHECK(end != NULL) && key->name; key++)
            for (int i = -1; i < 0 || (key->choices && key->choices[i]); i++) {
                char *word = text_format("`%s`", i < 0 ? key->name : key->choices[i]);
                if (!CHECK(memmem(start, (size_t)(end - start), word, strlen(word)) != NULL))
                    printf("# [%s] lacks %s\n", section_kind_names[kind], word);
                free(word);
            }
    }
}

int main(void)
{
    static const Test tests[] = {{"tank.ini reads as written", test_tank},
                                 {"each example's text parses to itself", test_examples_round_trip},
                                 {"formulas have their usual meaning", test_formulas},
                                 {"shapes and directions", test_shapes},
                                 {"--set overrides, adds and removes", test_settings},
                                 {"keys win over a preset in any order", test_preset},
                                 {"differences between cases are named", test_differences},
                                 {"fill, finest and [gas]", test_fill_and_gas},
                                 {"walls and bodies have their own wetting", test_wetting_keys},
                                 {"the manual has every key and choice", test_manual_has_every_key}};
    return RUN_TESTS(tests);
}
