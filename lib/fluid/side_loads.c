/* Integrates the stress over the sides, and then corrects the result by the frame's consistent reactions,
 * which are more accurate. At each constrained node, the difference between the reaction and the node's
 * integral of the stress is divided equally among the constrained faces that share the node. So the loads on
 * all those sides sum to the reactions and the hydrostatic load. */
#include "fluid/side_loads.h"

#include "base/memory.h"
#include "base/vector.h"
#include "domain/arrays.h"
#include "domain/rheology.h"
#include "fem/rigid.h"
#include "fluid/hydrostatic.h"
#include "mesh/geometry.h"

typedef struct {
    const Domain *domain;
    double time;
    const double *velocity, *pressure, *reaction;
    Hydrostatic hydrostatic;
    const double *centre; /* the point about which torques are taken */
    /* [node_count][3]: over the constrained faces, the integral of N times the traction without its
     * hydrostatic part */
    double *integrals;
    int *face_counts; /* [node_count]: how many constrained faces have the node */
} StressIntegrals;

/* Whether some component of the velocity has a Dirichlet condition on the face, so that its nodes have
 * reactions. */
static bool is_constrained(const Domain *domain, const Face *face)
{
    const BoundaryType type = domain_role(domain, face)->type;
    return type == BOUNDARY_WALL || type == BOUNDARY_VELOCITY || type == BOUNDARY_SLIP ||
           type == BOUNDARY_OUTLET;
}

/* The fluid's force on the boundary at a Gauss point: (p n - 2 mu D(v) n) dS. */
static void traction_force(const StressIntegrals *stress, const Point *point, double force[3])
{
    const Mesh *mesh = &stress->domain->mesh;
    double gradient[3][3];
    point_gradient(mesh, point, stress->velocity, gradient);
    const double viscosity = rheology_at(stress->domain, stress->time, point, stress->velocity).viscosity;
    for (int i = 0; i < 3; i++) {
        force[i] = point_pressure(mesh, point, stress->pressure) * point->normal[i];
        for (int j = 0; j < 3; j++)
            force[i] -= viscosity * (gradient[i][j] + gradient[j][i]) * point->normal[j];
        force[i] *= point->measure * point->ring;
    }
}

/* Adds the face to the nodal integrals and, if it is `wanted`, to the totals. */
static void integrate_face(StressIntegrals *stress, const Face *face, bool wanted, SideLoads *totals)
{
    const Mesh *mesh = &stress->domain->mesh;
    const int count = element_nodes(mesh->dim - 1);
    for (int q = 0; q < count; q++) {
        Point point;
        double force[3], v[3];
        face_point(mesh, face, q, &point);
        traction_force(stress, &point, force);
        const double area = point.measure * point.ring;
        if (wanted) {
            point_vector(mesh, &point, stress->velocity, v);
            rigid_add_force(mesh->dim, stress->centre, force, point.x, totals->load);
            totals->flux += vector_dot(3, v, point.normal) * area;
            totals->area += area;
        }
        vector_add(3, -hydrostatic_at(&stress->hydrostatic, point.x) * area, point.normal, force);
        for (int a = 0; is_constrained(stress->domain, face) && a < count; a++) {
            const int node = mesh_face_node(mesh, face, a);
            vector_add(3, point.basis->value[element_face_node(face->face, a)], force,
                       stress->integrals + 3L * node);
            stress->face_counts[node] += q == 0;
        }
    }
}

static void add_reaction_correction(const StressIntegrals *stress, int f, SideLoads *totals)
{
    const Mesh *mesh = &stress->domain->mesh;
    const int count = element_nodes(mesh->dim - 1);
    for (int a = 0; a < count; a++) {
        const int node = mesh_face_node(mesh, &mesh->faces[f], a);
        double force[3];
        vector_pad(mesh->dim, stress->reaction + ((long)f * count + a) * mesh->dim, force);
        vector_add(3, -1, stress->integrals + 3L * node, force);
        vector_scale(3, 1.0 / stress->face_counts[node], force);
        rigid_add_force(mesh->dim, stress->centre, force, mesh_node(mesh, node), totals->load);
    }
}

/* The body whose hull is exactly the sides that are `wanted` [side_count], or NO_BODY. */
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

/* Adds the loads of the contacts and of their thin films, for a body or else for the wanted walls. */
static void add_contacts(const Domain *domain, const Frame *frame, const bool *wanted, long body,
                         SideLoads *totals)
{
    const long sides = domain->mesh.side_count;
    const double *on_walls = frame_reals(frame, FRAME_BODY_WALL_LOADS, EXTENT(sides, 2, DIRECTIONS), NULL),
                 *on_bodies = domain_reals(domain, frame, FRAME_BODY_CONTACT_LOAD, NULL);
    if (on_bodies && body != NO_BODY)
        vector_copy(DIRECTIONS, on_bodies + body * DIRECTIONS, totals->contact);
    for (long side = 0; on_walls && side < sides; side++) {
        vector_add(DIRECTIONS, wanted[side], on_walls + 2 * side * DIRECTIONS, totals->contact);
        vector_add(DIRECTIONS, wanted[side], on_walls + (2 * side + 1) * DIRECTIONS, totals->load);
    }
}

bool side_loads(const Domain *domain, const Frame *frame, const char *label, SideLoads *totals, Error *error)
{
    const Mesh *mesh = &domain->mesh;
    const double origin[3] = {0}, *loads;
    StressIntegrals stress = {.domain = domain, .time = frame_real(frame, FRAME_TIME, 0), .centre = origin};
    if (!mesh_require_label(mesh, label, error) ||
        !hydrostatic_read(&stress.hydrostatic, domain, frame, error) ||
        !(stress.velocity = domain_reals(domain, frame, FRAME_VELOCITY, error)) ||
        !(stress.pressure = domain_reals(domain, frame, FRAME_PRESSURE, error)) ||
        !(loads = domain_reals(domain, frame, FRAME_BODY_LOAD, error)))
        return false;
    stress.reaction = domain_reals(domain, frame, FRAME_REACTION, NULL);
    stress.integrals = NEW(double, 3L * mesh->node_count);
    stress.face_counts = NEW(int, mesh->node_count);
    bool *wanted = NEW(bool, mesh->side_count);
    for (int side = 0; side < mesh->side_count; side++)
        wanted[side] = mesh_side_has_label(mesh, side, label);
    *totals = (SideLoads){0};
    for (int f = 0; f < mesh->face_count; f++)
        integrate_face(&stress, &mesh->faces[f], wanted[mesh->faces[f].side], totals);
    for (int f = 0; stress.reaction && f < mesh->face_count; f++)
        if (wanted[mesh->faces[f].side] && is_constrained(domain, &mesh->faces[f]))
            add_reaction_correction(&stress, f, totals);
    const long body = named_body(domain, wanted);
    if (body != NO_BODY)
        vector_copy(DIRECTIONS, loads + body * DIRECTIONS, totals->load);
    add_contacts(domain, frame, wanted, body, totals);
    for (int k = 0; k < DIRECTIONS; k++)
        if (!domain_direction_exists(domain, k))
            totals->load[k] = totals->contact[k] = 0;
    free(wanted);
    free(stress.integrals);
    free(stress.face_counts);
    return true;
}
