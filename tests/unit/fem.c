/* Tests of lib/fem: the Q2 shape functions, the quadrature rules, and rigid-body kinematics. */
#include "base/vector.h"
#include "check.h"
#include "fem/element.h"
#include "fem/rigid.h"

#include <stdlib.h>

static void randomise(int count, double *values)
{
    for (int i = 0; i < count; i++)
        values[i] = 2 * drand48() - 1;
}

/* A product of quadratics, one in each coordinate. If `along` >= 0, its derivative by that coordinate. */
static double quadratic(int dim, const double *x, int along)
{
    double product = 1;
    for (int i = 0; i < dim; i++)
        product *= i == along ? 2 * (i + 1) * x[i] - 1 : (i + 1) * x[i] * x[i] - x[i] + 2;
    return product;
}

static void test_interpolation(void)
{
    srand48(1);
    for (int dim = 1; dim <= 3; dim++) {
        double nodal[MOST_CELL_NODES] = {0}, place[3];
        for (int n = 0; n < element_nodes(dim); n++) {
            const int i = n % 3, j = n / 3 % 3, k = n / 9;
            nodal[n] = quadratic(dim, (double[]){i - 1, j - 1, k - 1}, -1);
        }
        for (int trial = 0; trial < 20; trial++) {
            Basis basis;
            randomise(3, place);
            element_basis(dim, place, &basis);
            for (int along = -1; along < dim; along++)
                CHECK_NEAR(
                    vector_dot(element_nodes(dim), along < 0 ? basis.value : basis.slope[along], nodal),
                    quadratic(dim, place, along), 1e-13);
        }
    }
}

static void test_quadrature(void)
{
    for (int dim = 1; dim <= 3; dim++) {
        double sum = 0;
        for (int q = 0; q < element_nodes(dim); q++) {
            const Basis *basis = &element_rule(dim)[q];
            double product = basis->weight;
            for (int i = 0; i < dim; i++)
                product *= pow(1 + basis->place[i], 5);
            sum += product;
        }
        CHECK_NEAR(sum, pow(64.0 / 6, dim), 1e-11);
    }
}

static void test_faces(void)
{
    for (int dim = 2; dim <= 3; dim++)
        for (int face = 0; face < 2 * dim; face++) {
            double area = 0;
            for (int q = 0; q < element_nodes(dim - 1); q++) {
                const Basis *basis = &element_face_rule(dim, face)[q];
                CHECK(basis->place[face / 2] == (face % 2 ? 1 : -1));
                for (int n = 0; n < element_nodes(dim - 1); n++)
                    area += basis->weight * basis->value[element_face_node(face, n)];
            }
            CHECK_NEAR(area, dim == 2 ? 2 : 4, 1e-14);
        }
}

static void test_right_angle(void)
{
    for (int dim = 2; dim <= 3; dim++) {
        double pose[POSE_SIZE], world[3] = {0}, local[3] = {0};
        pose_make(dim, (double[]){5, 6, 0}, (double[]){0, 0, M_PI / 2}, pose);
        pose_to_world(dim, pose, (double[]){1, 0, 0}, world);
        CHECK_NEAR(vector_distance(3, world, (double[]){5, 7, 0}), 0, 1e-15);
        pose_to_body(dim, pose, world, local);
        CHECK_NEAR(vector_distance(3, local, (double[]){1, 0, 0}), 0, 1e-15);
    }
}

/* When the pose advances by pose_rate, a point of the body must move at rigid_velocity. A force at that point
 * must do the same work as its load does on the body's six velocities. */
static void test_rigid_motion(void)
{
    srand48(2);
    const double h = 1e-7;
    for (int dim = 2; dim <= 3; dim++) {
        double centre[3] = {0}, rotation[3] = {0}, local[3] = {0}, force[3] = {0}, velocity[6] = {0};
        randomise(dim, centre);
        randomise(dim, local);
        randomise(dim, force);
        randomise(dim, velocity);
        randomise(dim == 3 ? 3 : 1, dim == 3 ? rotation : rotation + 2);
        randomise(dim == 3 ? 3 : 1, velocity + (dim == 3 ? 3 : 5));
        double pose[POSE_SIZE], rate[POSE_SIZE], x[3] = {0}, later[3] = {0}, point_velocity[3], load[6] = {0};
        pose_make(dim, centre, rotation, pose);
        pose_to_world(dim, pose, local, x);
        pose_rate(dim, pose, velocity, rate);
        vector_add(POSE_SIZE, h, rate, pose);
        pose_to_world(dim, pose, local, later);
        rigid_velocity(dim, centre, velocity, x, point_velocity);
        for (int i = 0; i < dim; i++)
            CHECK_NEAR((later[i] - x[i]) / h, point_velocity[i], 1e-6);
        rigid_add_force(dim, centre, force, x, load);
        CHECK_NEAR(vector_dot(6, load, velocity), vector_dot(dim, force, point_velocity), 1e-14);
    }
}

int main(void)
{
    static const Test tests[] = {
        {"the element reproduces quadratics and their derivatives", test_interpolation},
        {"Gauss's rule is exact to degree 5", test_quadrature},
        {"a face's rule and nodes lie on it", test_faces},
        {"angles are anticlockwise", test_right_angle},
        {"pose, velocity and load agree", test_rigid_motion}};
    return RUN_TESTS(tests);
}
