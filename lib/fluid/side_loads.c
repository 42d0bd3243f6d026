/* The load on a side is the integral of the stress. On solid sides, what the frame's reaction at a node has
 * beyond that integral is added, shared among the node's faces: so a whole hull gets just its reaction. */
#include "fluid/side_loads.h"

#include "base/memory.h"
#include "base/vector.h"
#include "fem/rigid.h"
#include "fluid/hydrostatic.h"
#include "frame/arrays.h"
#include "mesh/geometry.h"

typedef struct {
    const Domain *domain;
    const double *velocity, *pressure, *reaction;
    Hydrostatic still;
    const double *centre;
    double *
        integrals; /* [node_count][3]: over solid faces, the node's part of the stress less the hydrostatic */
    int *shares;   /* [node_count]: how many of those faces have the node */
} Tally;

/* Some part of the velocity is held there, so the reaction has a share of its stress. */
static bool is_solid(const Domain *domain, const Face *face)
{
    const BoundaryType type = domain_role(domain, face)->type;
    return type == BOUNDARY_WALL || type == BOUNDARY_VELOCITY || type == BOUNDARY_SLIP ||
           type == BOUNDARY_OUTLET;
}

/* -stress . n dS */
static void push(const Tally *tally, const Point *point, double force[3])
{
    const Mesh *mesh = &tally->domain->mesh;
    double gradient[3][3];
    point_gradient(mesh, point, tally->velocity, gradient);
    for (int i = 0; i < 3; i++) {
        force[i] = point_pressure(mesh, point, tally->pressure) * point->normal[i];
        for (int j = 0; j < 3; j++)
            force[i] -=
                tally->domain->setup->fluid.viscosity * (gradient[i][j] + gradient[j][i]) * point->normal[j];
        force[i] *= point->measure * point->ring;
    }
}

static void integrate(Tally *tally, const Face *face, bool wanted, SideLoads *totals)
{
    const Mesh *mesh = &tally->domain->mesh;
    const int count = element_nodes(mesh->dim - 1);
    for (int q = 0; q < count; q++) {
        Point point;
        double force[3], v[3];
        face_point(mesh, face, q, &point);
        push(tally, &point, force);
        const double area = point.measure * point.ring;
        if (wanted) {
            point_vector(mesh, &point, tally->velocity, v);
            rigid_add_force(mesh->dim, tally->centre, force, point.x, totals->load);
            totals->flux += vector_dot(3, v, point.normal) * area;
            totals->area += area;
        }
        vector_add(3, -hydrostatic_at(&tally->still, point.x) * area, point.normal, force);
        for (int a = 0; is_solid(tally->domain, face) && a < count; a++) {
            const int node = mesh_face_node(mesh, face, a);
            vector_add(3, point.basis->value[element_face_node(face->face, a)], force,
                       tally->integrals + 3L * node);
            tally->shares[node] += q == 0;
        }
    }
}

static void correct(const Tally *tally, int f, SideLoads *totals)
{
    const Mesh *mesh = &tally->domain->mesh;
    const int count = element_nodes(mesh->dim - 1);
    for (int a = 0; a < count; a++) {
        const int node = mesh_face_node(mesh, &mesh->faces[f], a);
        double force[3];
        vector_pad(mesh->dim, tally->reaction + ((long)f * count + a) * mesh->dim, force);
        vector_add(3, -1, tally->integrals + 3L * node, force);
        vector_scale(3, 1.0 / tally->shares[node], force);
        rigid_add_force(mesh->dim, tally->centre, force, mesh_node(mesh, node), totals->load);
    }
}

/* The body whose whole hull the label is, or NO_BODY. */
static int named_body(const Domain *domain, const bool *wanted)
{
    for (int body = 0; body < domain->setup->body_count; body++) {
        bool same = true;
        for (int side = 0; side < domain->mesh.side_count; side++)
            same &= wanted[side] == (domain->roles[side].body == body);
        if (same)
            return body;
    }
    return NO_BODY;
}

bool side_loads(const Domain *domain, const Frame *frame, const char *label, SideLoads *totals, Error *error)
{
    const Mesh *mesh = &domain->mesh;
    const double origin[3] = {0}, *loads;
    Tally tally = {.domain = domain, .centre = origin};
    if (!mesh_require_label(mesh, label, error) || !hydrostatic_read(&tally.still, domain, frame, error) ||
        !(tally.velocity = frame_reals(frame, FRAME_VELOCITY, EXTENT(mesh->node_count, mesh->dim), error)) ||
        !(tally.pressure =
              frame_reals(frame, FRAME_PRESSURE, EXTENT(mesh->cell_count, 1 + mesh->dim), error)) ||
        !(loads = frame_reals(frame, FRAME_BODY_LOAD, EXTENT(domain->setup->body_count, DIRECTIONS), error)))
        return false;
    tally.reaction = frame_reals(frame, FRAME_REACTION,
                                 EXTENT(mesh->face_count, element_nodes(mesh->dim - 1), mesh->dim), NULL);
    tally.integrals = NEW(double, 3L * mesh->node_count);
    tally.shares = NEW(int, mesh->node_count);
    bool *wanted = NEW(bool, mesh->side_count);
    for (int side = 0; side < mesh->side_count; side++)
        wanted[side] = mesh_side_has_label(mesh, side, label);
    *totals = (SideLoads){0};
    for (int f = 0; f < mesh->face_count; f++)
        integrate(&tally, &mesh->faces[f], wanted[mesh->faces[f].side], totals);
    for (int f = 0; tally.reaction && f < mesh->face_count; f++)
        if (wanted[mesh->faces[f].side] && is_solid(domain, &mesh->faces[f]))
            correct(&tally, f, totals);
    const long body = named_body(domain, wanted);
    if (body != NO_BODY)
        vector_copy(DIRECTIONS, loads + body * DIRECTIONS, totals->load);
    for (int k = 0; k < DIRECTIONS; k++)
        totals->load[k] = domain_direction_exists(domain, k) ? totals->load[k] : 0;
    free(wanted);
    free(tally.integrals);
    free(tally.shares);
    return true;
}
