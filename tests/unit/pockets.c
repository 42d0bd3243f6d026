/* Tests of the search for pockets of gas, and of their transfer to a new mesh. Each mesh is drawn as rows of
 * unit cells, with the top row first: # is liquid, B is the body, and a dot is gas. */
#include "domain/pockets.h"

#include "base/list.h"
#include "base/text.h"
#include "base/vector.h"
#include "check.h"
#include "domain/arrays.h"
#include "domain/solids.h"
#include "fem/rigid.h"
#include "fluid/pocket_coupling.h"

#include <string.h>

enum { WALL, TOP, SURFACE, HULL, MOST_DRAWN = 16 };

#define ROWS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define OPEN_TOP "[boundary top]\ntype = outflow\n"
#define GAS "[gas]\npressure = 1\nenclosed = 4\ngamma = 2\n"

typedef struct {
    const char *const *rows;
    const char *keys;   /* added to the case */
    int corners;        /* of the body, which is at the origin */
    const double *hull; /* [corners][2], clockwise */
} Drawing;

typedef struct {
    Frame frame;
    Domain domain;
    Pockets pockets;
} DrawnTank;

static Error error;

static char drawn_at(const char *const *rows, int height, int i, int j)
{
    return i < 0 || j < 0 || j >= height || !rows[0][i] ? 0 : rows[height - 1 - j][i];
}

static void store_drawn_mesh(const char *const *rows, int width, int height, Frame *frame)
{
    static double nodes[9 * MOST_DRAWN * MOST_DRAWN][2];
    static int cells[9 * MOST_DRAWN * MOST_DRAWN];
    static Face faces[4 * MOST_DRAWN * MOST_DRAWN];
    int numbers[2 * MOST_DRAWN + 1][2 * MOST_DRAWN + 1] = {{0}};
    Mesh mesh = {2, NO_AXIS, 0, 0, 0, 4, nodes[0], cells, faces, "wall\ntop\nsurface\nb\n"};
    for (int cell = 0; cell < width * height; cell++) {
        const int i = cell % width, j = cell / width;
        if (drawn_at(rows, height, i, j) != '#')
            continue;
        for (int a = 0; a < 9; a++) {
            const int column = 2 * i + a % 3, row = 2 * j + a / 3;
            if (!numbers[column][row]) {
                vector_copy(2, (const double[]){column / 2.0, row / 2.0}, nodes[mesh.node_count]);
                numbers[column][row] = ++mesh.node_count;
            }
            cells[9 * mesh.cell_count + a] = numbers[column][row] - 1;
        }
        for (int f = 0; f < 4; f++) {
            const char beyond = drawn_at(rows, height, i + (f == 1) - (f == 0), j + (f == 3) - (f == 2));
            if (beyond != '#')
                faces[mesh.face_count++] = (Face){mesh.cell_count, f,
                                                  beyond == '.' ? SURFACE
                                                  : beyond      ? HULL
                                                  : f == 3      ? TOP
                                                                : WALL};
        }
        mesh.cell_count++;
    }
    mesh_store(&mesh, frame);
}

static void store_outlines(const Drawing *drawing, double width, double height, Frame *frame)
{
    const double box[] = {0, 0, width, 0, width, height, 0, height};
    double *row =
        frame_put_reals(frame, FRAME_SOLID_OUTLINE, EXTENT(4 + drawing->corners, SOLID_ROW_SIZE), NULL);
    for (long k = 0; k < 4 + drawing->corners; k++, row += SOLID_ROW_SIZE) {
        const bool body = k >= 4;
        const double *a = body ? drawing->hull + 2 * (k - 4) : box + 2 * k,
                     *b = body ? drawing->hull + 2 * ((k - 3) % drawing->corners) : box + 2 * ((k + 1) % 4);
        vector_copy(SOLID_ROW_SIZE,
                    (const double[]){body, body ? 0 : NO_BODY,
                                     body     ? HULL
                                     : k == 2 ? TOP
                                              : WALL,
                                     a[0], a[1], (a[0] + b[0]) / 2, (a[1] + b[1]) / 2, b[0], b[1]},
                    row);
    }
}

static int *nearest_surface_nodes(const Domain *new, const Domain *old)
{
    int *nearest = NEW(int, new->surface_count);
    for (int s = 0; s < new->surface_count; s++)
        for (int k = 0; k < old->surface_count; k++) {
            const double *x = mesh_node(&new->mesh, new->surface_nodes[s]);
            if (vector_distance(2, x, mesh_node(&old->mesh, old->surface_nodes[k])) <
                vector_distance(2, x, mesh_node(&old->mesh, old->surface_nodes[nearest[s]])))
                nearest[s] = k;
        }
    return nearest;
}

/* Ends the program if the drawing does not load, which the test runner counts as a failure. */
static DrawnTank draw(Drawing drawing, const DrawnTank *old)
{
    DrawnTank tank = {0};
    int height = 0;
    while (drawing.rows[height])
        height++;
    const int width = (int)strlen(drawing.rows[0]);
    store_drawn_mesh(drawing.rows, width, height, &tank.frame);
    store_outlines(&drawing, width, height, &tank.frame);
    char *text = text_format("[fluid]\nreynolds = 1\nfill = 1\n%s%s", drawing.keys,
                             drawing.corners ? "[body b]\n" : "");
    frame_put_text(&tank.frame, FRAME_CASE, text);
    free(text);
    bool ok = domain_load(&tank.domain, &tank.frame, &error);
    int *nearest = ok && old ? nearest_surface_nodes(&tank.domain, &old->domain) : NULL;
    ok = ok &&
         pockets_renew(&tank.domain, &tank.frame,
                       domain_put_reals(&tank.domain, &tank.frame, FRAME_BODY_POSE, NULL), old ? 2 : 0,
                       old ? &old->frame : NULL, nearest, &error) &&
         pockets_view(&tank.pockets, &tank.domain, &tank.frame, &error);
    free(nearest);
    if (!ok) {
        printf("# %s\n", error.message);
        exit(1);
    }
    return tank;
}

static void discard(DrawnTank *tank)
{
    domain_clear(&tank->domain);
    frame_clear(&tank->frame);
}

static void check_volumes(Drawing drawing, int count, double total)
{
    DrawnTank tank = draw(drawing, NULL);
    if (CHECK(tank.pockets.count == count))
        CHECK_NEAR(vector_sum_sizes(count, tank.pockets.volumes), total, 1e-6);
    CHECK(count || !frame_find(&tank.frame, FRAME_SURFACE_POCKET));
    discard(&tank);
}

static void test_outside(void)
{
    const char *const *corner = ROWS("....", "####", "..##", "..##", "..##");
    check_volumes((Drawing){.rows = corner, .keys = OPEN_TOP}, 1, 6);
    check_volumes((Drawing){.rows = corner, .keys = ""}, 1, 4);
    check_volumes((Drawing){.rows = ROWS("...", "###"), .keys = ""}, 0, 0);
    check_volumes((Drawing){.rows = ROWS("###", "#.#", "###"), .keys = OPEN_TOP}, 1, 1);
    check_volumes((Drawing){.rows = ROWS("...", "###"), .keys = "[boundary wall]\ntype = outflow\n"}, 0, 0);
}

/* A bubble in a closed tank is turned inside out by reflecting its nodes, as a step can do to a small one.
 * Its boundary is then a hole in no region, but the tank's air must stay the outside. */
static void test_inverted_bubble(void)
{
    DrawnTank tank = draw((Drawing){.rows = ROWS(".....", "#####", "##.##", "#####"), .keys = ""}, NULL);
    CHECK(tank.pockets.count == 1);
    for (int s = 0; s < tank.domain.surface_count; s++) {
        double *x = mesh_node(&tank.domain.mesh, tank.domain.surface_nodes[s]);
        x[1] = x[1] < 3 ? 3 - x[1] : x[1];
    }
    const double *poses = domain_reals(&tank.domain, &tank.frame, FRAME_BODY_POSE, NULL);
    int *nearest = nearest_surface_nodes(&tank.domain, &tank.domain);
    Frame rebuilt = {0};
    store_outlines(&(Drawing){0}, 5, 4, &rebuilt);
    CHECK(pockets_renew(&tank.domain, &rebuilt, poses, 2, &tank.frame, nearest, &error));
    CHECK(frame_size(&rebuilt, FRAME_POCKET_VOLUME, 0) == 0);
    frame_clear(&rebuilt);
    free(nearest);
    discard(&tank);
}

static void test_nested(void)
{
    const char *const *rows = ROWS("...........", ".#########.", ".#.......#.", ".#.###...#.", ".#.#.#.B.#.",
                                   ".#.###...#.", ".#.......#.", ".#########.", "...........");
    check_volumes((Drawing){rows, "", 4, (const double[]){7, 4, 7, 5, 8, 5, 8, 4}}, 2, (35 - 9 - 1) + 1);
}

static void test_about_an_axis(void)
{
    const char *const *rows = ROWS(".....", "#####", "..#.#", "#####");
    check_volumes((Drawing){.rows = rows, .keys = "[mesh]\naxis = y\n"}, 2, M_PI * (4 + 16 - 9));
    check_volumes((Drawing){.rows = rows, .keys = "[mesh]\naxis = x\n"}, 2, 3 * M_PI * (4 - 1));
}

/* The cup has one pocket, whose volume and load on the cup are known. */
static void check_cup(Drawing drawing, double volume, const double load[DIRECTIONS])
{
    DrawnTank tank = draw(drawing, NULL);
    PocketCoupling coupling;
    if (CHECK(pocket_coupling_read(&coupling, &tank.domain, &tank.frame, &error) &&
              tank.pockets.count == 1)) {
        CHECK_NEAR(tank.pockets.volumes[0], volume, 1e-5);
        CHECK_NEAR(vector_distance(DIRECTIONS, coupling.loads, load), 0, 1e-6);
        /* The volume does not change if the liquid and the cup move together. */
        const double motion[DIRECTIONS] = {0, 1, 0, 0, 0, tank.domain.mesh.axis == NO_AXIS}, origin[3] = {0};
        double *velocity = NEW(double, 2L * tank.domain.mesh.node_count + 1), rate;
        for (int node = 0; node < tank.domain.mesh.node_count; node++)
            rigid_velocity(2, origin, motion, mesh_node(&tank.domain.mesh, node), velocity + 2L * node);
        pocket_coupling_rates(&coupling, velocity, motion, &rate);
        CHECK_NEAR(rate, 0, 1e-6);
        free(velocity);
    }
    pocket_coupling_clear(&coupling);
    discard(&tank);
}

static void test_cups(void)
{
    const double plane[] = {1, 1, 1, 5, 5, 5, 5, 1, 4, 1, 4, 4, 2, 4, 2, 1};
    check_cup((Drawing){ROWS("......", ".BBBB.", "#B..B#", "#B#.B#", "#B##B#", "######"), "", 8, plane}, 3,
              (const double[DIRECTIONS]){1, 2, 0, 0, 0, 3.5});
    const char *const *half = ROWS(".....", "BBB..", "..B##", "##B##", "#####");
    const double to_axis[] = {0, 3, 0, 4, 3, 4, 3, 1, 2, 1, 2, 3},
                 across[] = {-3, 3, -3, 4, 3, 4, 3, 1, 2, 1, 2, 3};
    const double lift[DIRECTIONS] = {0, 4 * M_PI};
    check_cup((Drawing){half, "[mesh]\naxis = y\n", 6, to_axis}, 4 * M_PI, lift);
    check_cup((Drawing){half, "[mesh]\naxis = y\n", 6, across}, 4 * M_PI, lift);
}

static void test_sealed(void)
{
    const double floor[] = {-1, 3, -1, 4, 7, 4, 7, 3};
    DrawnTank tank =
        draw((Drawing){ROWS("......", "######", "BBBBBB", "######", "#.#..#", "######"), "", 4, floor}, NULL);
    const Pockets *pockets = &tank.pockets;
    for (int k = 0; CHECK(pockets->count == 2) && k < 2; k++)
        CHECK(pockets->sealed[k] == (pockets->volumes[k] > 1.5));
    discard(&tank);
}

static void test_splits_and_mergers(void)
{
    const char *const *two = ROWS(".......", "#######", "#######", "#.#...#", "#######"), *const *one =
                                                                                              ROWS(".......",
                                                                                                   "#######",
                                                                                                   "#######",
                                                                                                   "#.....#",
                                                                                                   "#######");
    DrawnTank first = draw((Drawing){.rows = two, .keys = GAS}, NULL);
    if (!CHECK(first.pockets.count == 2))
        return;
    CHECK(first.pockets.pressures[0] == 3 && !first.pockets.sealed[0] && !first.pockets.sealed[1]);
    CHECK_NEAR(pockets_energy(&first.pockets, &first.domain.setup->gas), 4 * (4 - 2 + 1 - 2), 1e-12);
    double *gas = frame_reals(&first.frame, FRAME_POCKET_GAS, EXTENT(2), NULL);
    CHECK_NEAR(gas[0], 2 * 1, 1e-12);
    gas[0] = 10;
    DrawnTank merged = draw((Drawing){.rows = one, .keys = GAS}, &first);
    if (CHECK(merged.pockets.count == 1))
        CHECK_NEAR(merged.pockets.free_volumes[0], 10 + 2 * 3, 1e-12);
    DrawnTank split = draw((Drawing){.rows = two, .keys = GAS}, &merged);
    for (int k = 0; CHECK(split.pockets.count == 2) && k < 2; k++)
        CHECK_NEAR(split.pockets.free_volumes[k] / split.pockets.volumes[k], 4, 1e-12);
    CHECK_NEAR(vector_sum_sizes(split.pockets.count, split.pockets.free_volumes), 10 + 2 * 3, 1e-12);
    DrawnTank vented = draw((Drawing){.rows = ROWS("...", "#.#", "#.#", "#.#", "###"), .keys = GAS}, &split);
    CHECK(vented.pockets.count == 0 && frame_reals(&vented.frame, "pocket.volume.past", EXTENT(2, 0), NULL));
    DrawnTank trapped =
        draw((Drawing){.rows = ROWS("...", "###", "#.#", "#.#", "###"), .keys = GAS}, &vented);
    CHECK(trapped.pockets.count == 1 && trapped.pockets.pressures[0] == 0 &&
          trapped.pockets.free_volumes[0] == trapped.pockets.volumes[0]);
    DrawnTank *const all[] = {&first, &merged, &split, &vented, &trapped};
    for (int k = 0; k < COUNT_OF(all); k++)
        discard(all[k]);
}

int main(void)
{
    static const Test tests[] = {
        {"the outside is open, or else the largest region", test_outside},
        {"a bubble that is turned inside out is not taken for the outside", test_inverted_bubble},
        {"drops and dry bodies in a bubble take from its volume", test_nested},
        {"volumes about an axis", test_about_an_axis},
        {"a cup's pocket presses on its dry hull", test_cups},
        {"the largest of a sealed group of pockets is marked", test_sealed},
        {"gas is carried through splits and mergers", test_splits_and_mergers}};
    return RUN_TESTS(tests);
}
