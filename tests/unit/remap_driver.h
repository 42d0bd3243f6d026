/* Drives the remap stage without the other stages: the test prescribes the motion of the bodies and the
 * free surface. */
#ifndef FLOTSAM_TESTS_REMAP_DRIVER_H
#define FLOTSAM_TESTS_REMAP_DRIVER_H

#include "base/memory.h"
#include "base/vector.h"
#include "check.h"
#include "fem/rigid.h"
#include "mesh/geometry.h"
#include "meshing/meshing.h"
#include "remap/remap.h"

#include <string.h>

#define ZERO_VECTOR ((const double[3]){0})

typedef struct {
    Frame frame;
    Domain domain;
    void *cache;
    Error error;
} RemapDriver;

static inline double *driver_array(const RemapDriver *driver, const char *name)
{
    return frame_find(&driver->frame, name)->data;
}

/* Checks `ok`, and prints the driver's error if it is false. */
static inline bool driver_expect(const RemapDriver *driver, bool ok)
{
    if (!ok)
        printf("# %s\n", driver->error.message);
    return CHECK(ok);
}

/* Pushes the present state on the time history, and advances the time by 1. The scheme is BDF2, and both
 * past levels start as copies of the initial state. */
static inline void driver_advance_time(RemapDriver *driver)
{
    static const char *const names[][2] = {{"mesh.nodes", "mesh.nodes.past"},
                                           {"velocity", "velocity.past"},
                                           {"pressure", "pressure.past"},
                                           {"body.pose", "body.pose.past"},
                                           {"surface.height", "surface.height.past"}};
    Frame *frame = &driver->frame;
    for (int k = 0; k < COUNT_OF(names); k++) {
        const Array now = *frame_find(frame, names[k][0]);
        const long size = extent_count(now.extent);
        const Extent stacked = {now.extent.rank + 1, {2, now.extent.size[0], now.extent.size[1]}};
        if (!frame_find(frame, names[k][1]))
            vector_copy(size, now.data, frame_put_reals(frame, names[k][1], stacked, NULL));
        double *past = driver_array(driver, names[k][1]);
        vector_copy(size, past, past + size);
        vector_copy(size, now.data, past);
    }
    const double time = frame_real(frame, "time", 0);
    frame_put_real(frame, "time", time + 1);
    frame_put_reals(frame, "time.past", EXTENT(2), (const double[]){time, time - 1});
    frame_put_reals(frame, "time.weights", EXTENT(3), (const double[]){1.5, -2, 0.5});
}

/* Meshes the case in `text` and starts the stage. Call driver_stop afterwards, even if this fails. */
static inline bool driver_start(RemapDriver *driver, const char *text)
{
    *driver = (RemapDriver){0};
    Frame *frame = &driver->frame;
    Case *setup = case_parse(text, &driver->error);
    if (!setup || !meshing_make(setup, frame, &driver->error)) {
        case_free(setup);
        return false;
    }
    if (!domain_start(&driver->domain, setup, frame, &driver->error))
        return false;
    const Mesh *mesh = &driver->domain.mesh;
    double *poses = frame_put_reals(frame, "body.pose", EXTENT(setup->body_count, POSE_SIZE), NULL);
    for (long b = 0; b < setup->body_count; b++)
        pose_make(mesh->dim, setup->bodies[b].centre, setup->bodies[b].angle, poses + b * POSE_SIZE);
    double *heights = frame_put_reals(frame, "surface.height", EXTENT(driver->domain.surface_count), NULL);
    for (int s = 0; s < driver->domain.surface_count; s++)
        heights[s] = mesh_node(mesh, driver->domain.surface_nodes[s])[mesh->dim - 1];
    frame_put_real(frame, "time", 0);
    frame_put_reals(frame, "velocity", EXTENT(mesh->node_count, mesh->dim), NULL);
    frame_put_reals(frame, "pressure", EXTENT(mesh->cell_count, 1 + mesh->dim), NULL);
    return remap_start(&driver->domain, frame, &driver->error);
}

/* Takes one step, in which the first body, if there is one, moves to `centre` with the rotation vector
 * `rotation`. */
static inline bool driver_step(RemapDriver *driver, const double centre[3], const double rotation[3])
{
    driver_advance_time(driver);
    if (driver->domain.setup->body_count)
        pose_make(driver->domain.mesh.dim, centre, rotation, driver_array(driver, "body.pose"));
    return stage_apply(&remap_stage, &driver->cache, &driver->domain, &driver->frame, &driver->error);
}

static inline int driver_rebuilds(const RemapDriver *driver)
{
    return frame_integer(&driver->frame, "mesh.generation", -1);
}

static inline bool driver_error_has(const RemapDriver *driver, const char *words)
{
    return driver_expect(driver, strstr(driver->error.message, words) != NULL);
}

static inline void driver_stop(RemapDriver *driver)
{
    remap_stage.release(driver->cache);
    domain_clear(&driver->domain);
    frame_clear(&driver->frame);
}

#endif
