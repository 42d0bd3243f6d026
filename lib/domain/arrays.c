/* Turns the symbolic sizes in an array's row of the table into a domain's numbers. */
#include "domain/arrays.h"

static long size_of(const Domain *domain, int size)
{
    const Mesh *mesh = &domain->mesh;
    switch (size) {
    case N_DIM:
        return mesh->dim;
    case N_NODES:
        return mesh->node_count;
    case N_CELLS:
        return mesh->cell_count;
    case N_FACES:
        return mesh->face_count;
    case N_SURFACE_NODES:
        return domain->surface_count;
    case N_BODIES:
        return domain->setup->body_count;
    case N_CELL_NODES:
        return element_nodes(mesh->dim);
    case N_FACE_NODES:
        return element_nodes(mesh->dim - 1);
    case N_CELL_UNKNOWNS:
        return (long)mesh->dim * element_nodes(mesh->dim);
    case N_PRESSURE_TERMS:
        return 1 + mesh->dim;
    case N_SPACINGS:
        return domain->setup->body_count + 1;
    default:
        return size > 0 ? size : ANY_SIZE;
    }
}

Extent domain_extent(const Domain *domain, const char *name)
{
    const int *shape = array_spec(name)->shape;
    Extent extent = SCALAR;
    for (; extent.rank < ARRAY_MOST_RANK && shape[extent.rank]; extent.rank++)
        extent.size[extent.rank] = size_of(domain, shape[extent.rank]);
    return extent;
}

double *domain_reals(const Domain *domain, const Frame *frame, const char *name, Error *error)
{
    return frame_reals(frame, name, domain_extent(domain, name), error);
}

int *domain_integers(const Domain *domain, const Frame *frame, const char *name, Error *error)
{
    return frame_integers(frame, name, domain_extent(domain, name), error);
}

double *domain_past(const Domain *domain, const Clock *clock, const Frame *frame, const char *name,
                    Error *error)
{
    return clock_past(clock, frame, name, domain_extent(domain, name), error);
}

double *domain_put_reals(const Domain *domain, Frame *frame, const char *name, const double *values)
{
    return frame_put_reals(frame, name, domain_extent(domain, name), values);
}

int *domain_put_integers(const Domain *domain, Frame *frame, const char *name, const int *values)
{
    return frame_put_integers(frame, name, domain_extent(domain, name), values);
}

void *domain_reserve(const Domain *domain, Frame *frame, const char *name)
{
    return frame_reserve(frame, name, array_spec(name)->type, domain_extent(domain, name));
}
