/* Moves a copy of the mesh to the state, and gathers the rows of the fluid, the surface and the bodies. */
#include "couple/residual.h"

#include "base/memory.h"
#include "base/vector.h"
#include "body/balance.h"
#include "domain/arrays.h"
#include "fluid/residual.h"
#include "remap/remap.h"
#include "surface/surface_system.h"

bool residual_check_methods(const Case *setup, Error *error)
{
    const MethodSection *method = &setup->method;
    const bool covered =
        (method->surface == SURFACE_SUPG || method->surface == SURFACE_GALERKIN) &&
        (setup->time.steady ||
         (method->body == BODY_IMPLICIT &&
          (method->linearisation == LINEARISATION_PREDICTED || method->iteration != ITERATION_AUTO)));
    return covered || fail_input(error,
                                 "%s: the residual is that of the fully implicit equations, which this "
                                 "[method] does not solve. Use surface = supg or galerkin, body = implicit "
                                 "and linearisation = predicted, or leave out --print-residual",
                                 setup->name);
}

/* The copy is numbered as a second pass, in which no mesh is rebuilt and convection is linearised about the
 * frame's own velocity. */
static bool load_copy(Residual *residual, const Frame *frame, Error *error)
{
    Frame *copy = &residual->frame;
    frame_copy(copy, frame);
    frame_put_integer(copy, FRAME_PASS, 2);
    return domain_load(&residual->domain, copy, error) &&
           remap_stage.run(&residual->mesh_cache, &residual->domain, copy, error);
}

static void allocate_blocks(Residual *residual)
{
    static const char *const unknowns[RESIDUAL_BLOCKS] = {
        FRAME_VELOCITY, FRAME_PRESSURE, FRAME_SURFACE_HEIGHT, FRAME_BODY_VELOCITY, FRAME_BODY_POSE};
    for (int block = 0; block < RESIDUAL_BLOCKS; block++)
        residual->starts[block + 1] =
            residual->starts[block] + extent_count(domain_extent(&residual->domain, unknowns[block]));
    residual->values = RESIZE(double, residual->values, residual->starts[RESIDUAL_BLOCKS]);
}

static double *rows_of(const Residual *residual, ResidualBlock block)
{
    return residual->values + residual->starts[block];
}

bool residual_evaluate(Residual *residual, const Frame *frame, Error *error)
{
    if (!load_copy(residual, frame, error))
        return false;
    allocate_blocks(residual);
    const Domain *domain = &residual->domain;
    Frame *copy = &residual->frame;
    Bodies bodies;
    /* fluid_residual also fills the continuity block, which follows the momentum block. */
    return fluid_residual(domain, copy, rows_of(residual, RESIDUAL_MOMENTUM), error) &&
           surface_residual(domain, copy, rows_of(residual, RESIDUAL_KINEMATIC), error) &&
           bodies_view(&bodies, domain, copy, error) &&
           balance_residual(&bodies, copy, rows_of(residual, RESIDUAL_BODY_LOAD),
                            rows_of(residual, RESIDUAL_BODY_POSE), error);
}

double residual_norm(const Residual *residual, ResidualBlock block)
{
    return vector_largest(residual->starts[block + 1] - residual->starts[block], rows_of(residual, block));
}

void residual_clear(Residual *residual)
{
    remap_stage.release(residual->mesh_cache);
    domain_clear(&residual->domain);
    frame_clear(&residual->frame);
    free(residual->values);
    *residual = (Residual){0};
}
