/* Forms the shape functions as products of the 1D quadratics s (s - 1) / 2, 1 - s^2 and s (s + 1) / 2. The
 * rules are tabulated once, on first use. */
#include "fem/element.h"

#include <pthread.h>

static Basis rules[3][MOST_CELL_NODES], nodal[3][MOST_CELL_NODES], face_rules[3][6][MOST_FACE_NODES];
static pthread_once_t tabulated = PTHREAD_ONCE_INIT;

void element_basis(int dim, const double *place, Basis *basis)
{
    double value[3][3] = {{1, 0, 0}, {1, 0, 0}, {1, 0, 0}}, derivative[3][3] = {{0}};
    for (int a = 0; a < 3; a++)
        basis->place[a] = a < dim ? place[a] : 0;
    for (int a = 0; a < dim; a++) {
        const double s = basis->place[a];
        value[a][0] = s * (s - 1) / 2;
        value[a][1] = 1 - s * s;
        value[a][2] = s * (s + 1) / 2;
        derivative[a][0] = s - 0.5;
        derivative[a][1] = -2 * s;
        derivative[a][2] = s + 0.5;
    }
    basis->weight = 0;
    for (int n = 0; n < element_nodes(dim); n++) {
        const int i = n % 3, j = n / 3 % 3, k = n / 9;
        basis->value[n] = value[0][i] * value[1][j] * value[2][k];
        basis->slope[0][n] = derivative[0][i] * value[1][j] * value[2][k];
        basis->slope[1][n] = value[0][i] * derivative[1][j] * value[2][k];
        basis->slope[2][n] = value[0][i] * value[1][j] * derivative[2][k];
    }
}

/* The tensor product of the 1D rule with the points -outer_point, 0 and outer_point, whose weights are
 * end_weight, 2 - 2 end_weight and end_weight. The rule is on a face if face >= 0, and otherwise on the
 * cell. */
static void tabulate_rule(int dim, int face, double outer_point, double end_weight, Basis *rule)
{
    for (int q = 0; q < element_nodes(face < 0 ? dim : dim - 1); q++) {
        double place[3] = {0}, weight = 1;
        for (int a = 0, digits = q; a < dim; a++) {
            if (face >= 0 && a == face / 2) {
                place[a] = face % 2 ? 1 : -1;
                continue;
            }
            place[a] = (digits % 3 - 1) * outer_point;
            weight *= digits % 3 == 1 ? 2 - 2 * end_weight : end_weight;
            digits /= 3;
        }
        element_basis(dim, place, &rule[q]);
        rule[q].weight = weight;
    }
}

static void tabulate(void)
{
    for (int dim = 1; dim <= 3; dim++) {
        tabulate_rule(dim, -1, GAUSS_REACH, 5.0 / 9, rules[dim - 1]);
        tabulate_rule(dim, -1, 1, 1.0 / 3, nodal[dim - 1]);
        for (int face = 0; face < 2 * dim; face++)
            tabulate_rule(dim, face, GAUSS_REACH, 5.0 / 9, face_rules[dim - 1][face]);
    }
}

const Basis *element_rule(int dim)
{
    pthread_once(&tabulated, tabulate);
    return rules[dim - 1];
}

const Basis *element_face_rule(int dim, int face)
{
    pthread_once(&tabulated, tabulate);
    return face_rules[dim - 1][face];
}

const Basis *element_at_nodes(int dim)
{
    pthread_once(&tabulated, tabulate);
    return nodal[dim - 1];
}
