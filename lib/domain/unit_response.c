/* Finds the arrays of the unit-velocity responses in a frame, and checks that their shapes agree. */
#include "domain/unit_response.h"

#include "base/memory.h"
#include "frame/arrays.h"

UnitResponses unit_responses_view(const Domain *domain, const Frame *frame)
{
    const Mesh *mesh = &domain->mesh;
    const long count = frame_size(frame, FRAME_RESPONSE_DIRECTIONS, 0), bodies = domain->setup->body_count;
    const UnitResponses responses = {
        (int)count,
        frame_integers(frame, FRAME_RESPONSE_DIRECTIONS, EXTENT(count), NULL),
        frame_reals(frame, FRAME_RESPONSE_LOAD, EXTENT(count, bodies, DIRECTIONS), NULL),
        frame_reals(frame, FRAME_RESPONSE_VELOCITY, EXTENT(count, mesh->node_count, mesh->dim), NULL),
        frame_reals(frame, FRAME_RESPONSE_PRESSURE, EXTENT(count, mesh->cell_count, 1 + mesh->dim), NULL),
        frame_reals(frame, FRAME_RESPONSE_HEIGHT, EXTENT(count, domain->surface_count), NULL)};
    bool valid = responses.directions && responses.loads;
    for (long m = 0; valid && m < count; m++)
        valid = responses.directions[m] >= 0 && responses.directions[m] < bodies * DIRECTIONS;
    return valid ? responses : (UnitResponses){0};
}

static void keep_or_zero(Frame *frame, const char *name, Extent extent)
{
    if (!frame_reals(frame, name, extent, NULL))
        frame_put_reals(frame, name, extent, NULL);
}

/* Returns their number. */
static int put_directions_and_loads(const Domain *domain, Frame *frame)
{
    const int bodies = domain->setup->body_count;
    int *directions = NEW(int, bodies *DIRECTIONS), count = 0;
    for (int k = 0; k < bodies * DIRECTIONS; k++)
        if (domain_direction_free(domain, k / DIRECTIONS, k % DIRECTIONS))
            directions[count++] = k;
    frame_put_integers(frame, FRAME_RESPONSE_DIRECTIONS, EXTENT(count), directions);
    frame_put_reals(frame, FRAME_RESPONSE_LOAD, EXTENT(count, bodies, DIRECTIONS), NULL);
    frame_remove(frame, FRAME_RESPONSE_HEIGHT);
    free(directions);
    return count;
}

UnitResponses unit_responses_renew(const Domain *domain, Frame *frame)
{
    const Mesh *mesh = &domain->mesh;
    const int count = put_directions_and_loads(domain, frame);
    keep_or_zero(frame, FRAME_RESPONSE_VELOCITY, EXTENT(count, mesh->node_count, mesh->dim));
    keep_or_zero(frame, FRAME_RESPONSE_PRESSURE, EXTENT(count, mesh->cell_count, 1 + mesh->dim));
    return unit_responses_view(domain, frame);
}

UnitResponses unit_responses_renew_loads(const Domain *domain, Frame *frame)
{
    put_directions_and_loads(domain, frame);
    frame_remove(frame, FRAME_RESPONSE_VELOCITY);
    frame_remove(frame, FRAME_RESPONSE_PRESSURE);
    return unit_responses_view(domain, frame);
}
