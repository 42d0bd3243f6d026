/* Drives the remap stage alone: the test, not the fluid, moves the bodies and the surface. */
#ifndef FLOTSAM_TESTS_PUPPET_H
#define FLOTSAM_TESTS_PUPPET_H

#include "base/memory.h"
#include "base/vector.h"
#include "check.h"
#include "fem/rigid.h"
#include "mesh/geometry.h"
#include "meshing/meshing.h"
#include "remap/remap.h"

#include <string.h>

#define NO_TURN ((const double[3]){0})

typedef struct {
    Frame frame;
    Domain domain;
    void *cache;
    Error error;
} Puppet;

static inline double *puppet_array(const Puppet *puppet, const char *name)
{
    return frame_find(&puppet->frame, name)->data;
}

static inline bool puppet_expect(const Puppet *puppet, bool ok)
{
    if (!ok)
        printf("# %s\n", puppet->error.message);
    return CHECK(ok);
}

/* The steps are of unit length, with two past levels, which start as the present. */
static inline void puppet_age(Puppet *puppet)
{
    static const char *const names[][2] = {{"mesh.nodes", "mesh.nodes.past"},
                                           {"velocity", "velocity.past"},
                                           {"pressure", "pressure.past"},
                                           {"body.pose", "body.pose.past"},
                                           {"surface.height", "surface.height.past"}};
    Frame *frame = &puppet->frame;
    for (int k = 0; k < COUNT_OF(names); k++) {
        const Array now = *frame_find(frame, names[k][0]);
        const long size = extent_count(now.extent);
        const Extent stacked = {now.extent.rank + 1, {2, now.extent.size[0], now.extent.size[1]}};
        if (!frame_find(frame, names[k][1]))
            vector_copy(size, now.data, frame_put_reals(frame, names[k][1], stacked, NULL));
        double *past = puppet_array(puppet, names[k][1]);
        vector_copy(size, past, past + size);
        vector_copy(size, now.data, past);
    }
    const double time = frame_real(frame, "time", 0);
    frame_put_real(frame, "time", time + 1);
    frame_put_reals(frame, "time.past", EXTENT(2), (const double[]){time, time - 1});
    frame_put_reals(frame, "time.weights", EXTENT(3), (const double[]){1.5, -2, 0.5});
}

/* Stop it whatever the result. */
static inline bool puppet_start(Puppet *puppet, const char *text)
{
    *puppet = (Puppet){0};
    Frame *frame = &puppet->frame;
    Case *setup = case_parse(text, &puppet->error);
    if (!setup || !meshing_make(setup, frame, &puppet->error)) {
        case_free(setup);
        return false;
    }
    if (!domain_start(&puppet->domain, setup, frame, &puppet->error))
        return false;
    const Mesh *mesh = &puppet->domain.mesh;
    double *poses = frame_put_reals(frame, "body.pose", EXTENT(setup->body_count, POSE_SIZE), NULL);
    for (long b = 0; b < setup->body_count; b++)
        pose_make(mesh->dim, setup->bodies[b].centre, setup->bodies[b].angle, poses + b * POSE_SIZE);
    double *heights = frame_put_reals(frame, "surface.height", EXTENT(puppet->domain.surface_count), NULL);
    for (int s = 0; s < puppet->domain.surface_count; s++)
        heights[s] = mesh_node(mesh, puppet->domain.surface_nodes[s])[mesh->dim - 1];
    frame_put_real(frame, "time", 0);
    frame_put_reals(frame, "velocity", EXTENT(mesh->node_count, mesh->dim), NULL);
    frame_put_reals(frame, "pressure", EXTENT(mesh->cell_count, 1 + mesh->dim), NULL);
    return remap_start(&puppet->domain, frame, &puppet->error);
}

/* One step, to this place and turn of the first body, if there is one. */
static inline bool puppet_step(Puppet *puppet, const double centre[3], const double turn[3])
{
    puppet_age(puppet);
    if (puppet->domain.setup->body_count)
        pose_make(puppet->domain.mesh.dim, centre, turn, puppet_array(puppet, "body.pose"));
    return stage_apply(&remap_stage, &puppet->cache, &puppet->domain, &puppet->frame, &puppet->error);
}

static inline int puppet_rebuilds(const Puppet *puppet)
{
    return frame_integer(&puppet->frame, "mesh.generation", -1);
}

static inline bool puppet_says(const Puppet *puppet, const char *words)
{
    return puppet_expect(puppet, strstr(puppet->error.message, words) != NULL);
}

static inline void puppet_stop(Puppet *puppet)
{
    remap_stage.release(puppet->cache);
    domain_clear(&puppet->domain);
    frame_clear(&puppet->frame);
}

#endif
