/* Integrates b by the faces' Gauss rule, which makes it the discrete divergence's own, and sums g over the
 * ends of the dry arcs. */
#include "fluid/pocket_coupling.h"

#include "base/memory.h"
#include "base/vector.h"
#include "domain/arrays.h"
#include "domain/gas_regions.h"
#include "fem/rigid.h"
#include "mesh/face_patch.h"

static void integrate_normals(PocketCoupling *coupling)
{
    const Domain *domain = coupling->domain;
    const Mesh *mesh = &domain->mesh;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        if (domain_role(domain, face)->type != BOUNDARY_SURFACE)
            continue;
        const FacePatch patch = patch_of(mesh, face, mesh->nodes);
        for (int q = 0; q < element_nodes(1); q++) {
            const FacePatchPoint point = patch_point(&patch, q);
            for (int k = 0; k < element_nodes(1); k++)
                vector_add(2, point.basis->value[k] * point.ring, point.area,
                           coupling->normals + 2L * domain->surface_index[mesh_face_node(mesh, face, k)]);
        }
    }
}

static void add_arc_end(PocketCoupling *coupling, const double *end, const double *poses)
{
    const Mesh *mesh = &coupling->domain->mesh;
    const long body = (long)end[ARC_END_BODY], pocket = (long)end[ARC_END_POCKET] - 1;
    const double *pose = poses + body * POSE_SIZE, sign = end[ARC_END_SIGN];
    double *load = coupling->loads + (pocket * coupling->domain->setup->body_count + body) * DIRECTIONS, x[3];
    if (end[ARC_END_NODE] == NO_NODE)
        pose_to_world(2, pose, end + ARC_END_POINT, x);
    else
        vector_copy(2, mesh_node(mesh, (int)end[ARC_END_NODE]), x);
    if (mesh->axis != NO_AXIS) {
        load[mesh->axis] += (mesh->axis ? -sign : sign) * M_PI * x[1 - mesh->axis] * x[1 - mesh->axis];
        return;
    }
    vector_add(2, -1, pose, x);
    load[0] += sign * x[1];
    load[1] -= sign * x[0];
    load[DIRECTION_ANGLE] -= sign * vector_dot(2, x, x) / 2;
}

bool pocket_coupling_read(PocketCoupling *coupling, const Domain *domain, const Frame *frame, Error *error)
{
    *coupling = (PocketCoupling){.domain = domain};
    const Pockets *pockets = &coupling->pockets;
    if (!pockets_view(&coupling->pockets, domain, frame, error))
        return false;
    if (!pockets->count)
        return true;
    const double *poses = domain_reals(domain, frame, FRAME_BODY_POSE, error);
    if (!poses)
        return false;
    coupling->normals = NEW(double, 2L * domain->surface_count);
    coupling->loads = NEW(double, (long)DIRECTIONS * pockets->count * domain->setup->body_count);
    integrate_normals(coupling);
    for (long k = 0; k < pockets->end_count; k++)
        add_arc_end(coupling, pockets->ends + k * ARC_END_SIZE, poses);
    return true;
}

void pocket_coupling_clear(PocketCoupling *coupling)
{
    free(coupling->normals);
    free(coupling->loads);
    *coupling = (PocketCoupling){0};
}

void pocket_coupling_push(const PocketCoupling *coupling, const double *pressures, double *force,
                          double *loads)
{
    const Domain *domain = coupling->domain;
    const Pockets *pockets = &coupling->pockets;
    const long components = (long)domain->setup->body_count * DIRECTIONS;
    for (long s = 0; pockets->count && s < domain->surface_count; s++)
        if (pockets->of_node[s])
            vector_add(2, -pressures[pockets->of_node[s] - 1], coupling->normals + 2 * s,
                       force + 2L * domain->surface_nodes[s]);
    for (long k = 0; loads && k < pockets->count; k++)
        vector_add(components, pressures[k], coupling->loads + k * components, loads);
}

void pocket_coupling_rates(const PocketCoupling *coupling, const double *velocity,
                           const double *body_velocities, double *rates)
{
    const Domain *domain = coupling->domain;
    const Pockets *pockets = &coupling->pockets;
    const long components = (long)domain->setup->body_count * DIRECTIONS;
    for (long k = 0; k < pockets->count; k++)
        rates[k] =
            body_velocities ? vector_dot(components, coupling->loads + k * components, body_velocities) : 0;
    for (long s = 0; pockets->count && s < domain->surface_count; s++)
        if (pockets->of_node[s])
            rates[pockets->of_node[s] - 1] -=
                vector_dot(2, coupling->normals + 2 * s, velocity + 2L * domain->surface_nodes[s]);
}
