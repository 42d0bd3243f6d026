/* Checks that the free surface faces upward, and evaluates the case's `height` at its nodes. */
#include "surface/initial_state.h"

#include "base/memory.h"
#include "case/surface_rules.h"
#include "domain/arrays.h"
#include "domain/free_surface.h"
#include "mesh/geometry.h"
#include "surface/hermite.h"

#define HEIGHTS_ONLY "In 3D, with periodic sides or [mesh] motion, and with the paper's methods"

/* A surface that can be tracked may have any shape. */
static bool check_is_graph(const Domain *domain, Error *error)
{
    const Mesh *mesh = &domain->mesh;
    if (case_suits_tracking(domain->setup, mesh->dim))
        return true;
    double place[3];
    const Face *face = surface_overhang(domain, place);
    if (face)
        return fail_input(
            error,
            "%s: the surface '%s' is upright or overhangs at %s. " HEIGHTS_ONLY ", a surface is the graph of "
            "a height, %c, with the fluid below it; rotate the problem, or give this side another type",
            domain_role(domain, face)->section->origin, domain_role(domain, face)->section->name,
            place_name(mesh->dim, place).text, "xyz"[mesh->dim - 1]);
    const int node = surface_angle_on_floor(domain);
    if (node < 0)
        return true;
    const BoundarySection **sections = surface_sections(domain),
                          *section = sections[domain->surface_index[node]];
    free(sections);
    return fail_input(error,
                      "%s: '%s' has a contact_angle, but ends on a level wall at %s. " HEIGHTS_ONLY
                      ", a surface is a height, which "
                      "cannot slide along that. Leave the key out to pin the surface there, or turn "
                      "the problem so that the wall is upright",
                      section->origin, section->name, place_name(mesh->dim, mesh_node(mesh, node)).text);
}

bool surface_start(const Domain *domain, Frame *frame, Error *error)
{
    const Mesh *mesh = &domain->mesh;
    if (!check_is_graph(domain, error))
        return false;
    if (domain->surface_count && !domain->setup->time.steady)
        frame_put_real(frame, FRAME_VOLUME_CORRECTED, 0);
    domain_put_integers(domain, frame, FRAME_SURFACE_NODES, domain->surface_nodes);
    double *heights = domain_put_reals(domain, frame, FRAME_SURFACE_HEIGHT, NULL);
    const BoundarySection **sections = surface_sections(domain);
    bool ok = true;
    for (int s = 0; ok && s < domain->surface_count; s++) {
        const double *x = mesh_node(mesh, domain->master[domain->surface_nodes[s]]);
        double value[3] = {x[mesh->dim - 1]};
        ok = !sections[s]->height || expression_at(sections[s]->height, mesh->dim, x, 0, value, error);
        heights[s] = value[0];
    }
    free(sections);
    const bool cubic = domain->surface_count && domain->setup->method.surface == SURFACE_HERMITE;
    return ok && (!cubic || hermite_start(domain, frame, error));
}
