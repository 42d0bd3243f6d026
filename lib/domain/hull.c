/* Searches the nodes of the boundary faces that belong to the body, or the points of its outline. */
#include "domain/hull.h"

#include "base/vector.h"
#include "case/shape_geometry.h"
#include "domain/solids.h"

/* A round hull's radius varies by less than this fraction, which is above the rounding errors of a mesh file.
 */
static const double ROUND_TOLERANCE = 1e-6;

typedef struct {
    double least, most;
} RadiusRange;

static RadiusRange wetted_range(const Domain *domain, int body, const double *centre)
{
    const Mesh *mesh = &domain->mesh;
    RadiusRange range = {INFINITY, 0};
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        for (int k = 0; domain_role(domain, face)->body == body && k < element_nodes(mesh->dim - 1); k++) {
            const double radius =
                vector_distance(mesh->dim, centre, mesh_node(mesh, mesh_face_node(mesh, face, k)));
            range.least = radius < range.least ? radius : range.least;
            range.most = radius > range.most ? radius : range.most;
        }
    return range;
}

static RadiusRange outline_range(const Domain *domain, int body)
{
    RadiusRange range = {INFINITY, 0};
    for (long k = 0; k < domain->outline_count; k++) {
        const double *row = domain->outline + k * SOLID_ROW_SIZE;
        for (long n = 0; row[SOLID_BODY] == body && row[SOLID_SIDE] != NO_SIDE && n < 3; n++) {
            const double radius = vector_norm(2, row + SOLID_POINTS + 2 * n);
            range.least = radius < range.least ? radius : range.least;
            range.most = radius > range.most ? radius : range.most;
        }
    }
    return range;
}

static RadiusRange radius_range(const Domain *domain, int body, const double *centre)
{
    const RadiusRange first =
        domain->directions ? outline_range(domain, body) : wetted_range(domain, body, centre);
    return first.most > 0       ? first
           : domain->directions ? wetted_range(domain, body, centre)
                                : outline_range(domain, body);
}

double hull_radius(const Domain *domain, int body, const double *centre)
{
    /* This spares a case with many grains a search of all the faces for each. */
    const BodySection *section = &domain->setup->bodies[body];
    if ((section->count || section->set_back.depth > 0) && shape_is_round(&section->shape))
        return shape_girth(&section->shape);
    return radius_range(domain, body, centre).most;
}

bool hull_is_round(const Domain *domain, int body, const double *centre)
{
    if (shape_is_round(&domain->setup->bodies[body].shape))
        return true;
    const RadiusRange range = radius_range(domain, body, centre);
    return range.least >= range.most * (1 - ROUND_TOLERANCE);
}
