#include "couple/coupler.h"

#include "body/body.h"
#include "fluid/fluid.h"
#include "mesh/geometry.h"
#include "remap/remap.h"
#include "surface/surface.h"

bool coupler_start(Coupler *coupler, Error *error)
{
    Domain *domain = &coupler->domain;
    Frame *frame = &coupler->frame;
    frame_put_real(frame, "time", 0);
    frame_put_integer(frame, "step", 0);
    frame_put_reals(frame, "time.past", EXTENT(0), NULL);
    frame_put_reals(frame, "time.weights", EXTENT(1), NULL);
    frame_put_text(frame, "provenance", coupler->provenance);
    if (!body_start(domain, frame, error) || !surface_start(domain, frame, error) ||
        !remap_start(domain, frame, error) || !fluid_start(domain, frame, error))
        return false;
    frame_put_reals(frame, "surface.rate", EXTENT(domain->surface_count), NULL);
    frame_put_real(frame, "volume", mesh_volume(&domain->mesh));
    return true;
}

void coupler_clear(Coupler *coupler)
{
    anderson_clear(&coupler->anderson);
    domain_clear(&coupler->domain);
    frame_clear(&coupler->frame);
}
