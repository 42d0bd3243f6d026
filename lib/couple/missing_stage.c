#include "couple/missing_stage.h"

#include "base/vector.h"
#include "body/bodystep.h"
#include "frame/arrays.h"
#include "mesh/geometry.h"
#include "surface/surfstep.h"

#include <string.h>

/* A change under this share of the domain's size, or of the speeds in it, is no motion. */
static const double ROUNDING = 1e-12;

typedef struct {
    const Stage *stage;
    const char *subject;
    const char *place, *speed; /* the arrays that it sets; the second may be NULL */
    bool (*needed)(const Domain *domain);
} Duty;

static bool has_surface(const Domain *domain)
{
    return domain->surface_count > 0;
}

static const Duty DUTIES[CHECKED_STAGES] = {
    {&surfstep_stage, "the free surface", FRAME_SURFACE_HEIGHT, NULL, has_surface},
    {&bodystep_stage, "the free bodies", FRAME_BODY_POSE, FRAME_BODY_VELOCITY, domain_has_free_body}};

static void keep(Frame *to, const Frame *from, const char *name)
{
    const Array *array = name ? frame_find(from, name) : NULL;
    if (array)
        frame_put(to, name, array->type, array->extent, array->data);
}

void missing_stage_prepare(MissingStageCheck *omission, Frame *frame)
{
    frame_remove(frame, FRAME_MESH_VELOCITY);
    keep(&omission->sent, frame, FRAME_MESH_GENERATION);
    for (int k = 0; k < CHECKED_STAGES; k++)
        if (!omission->seen[k]) {
            keep(&omission->sent, frame, DUTIES[k].place);
            keep(&omission->sent, frame, DUTIES[k].speed);
        }
}

/* Whether any entry of the array has changed by more than `allowed`. */
static bool differs(const Frame *before, const Frame *after, const char *name, double allowed)
{
    const Array *array = name ? frame_find(before, name) : NULL;
    if (!array)
        return false;
    const double *old = array->data, *now = frame_reals(after, name, array->extent, NULL);
    bool same = now != NULL;
    for (long i = 0; same && i < extent_count(array->extent); i++)
        same = fabs(now[i] - old[i]) <= allowed;
    return !same;
}

static bool would_move(const Duty *duty, const Domain *domain, const Frame *frame)
{
    const Mesh *mesh = &domain->mesh;
    const double *velocity = frame_reals(frame, FRAME_VELOCITY, EXTENT(mesh->node_count, mesh->dim), NULL);
    Clock clock;
    Error unused;
    if (!velocity || !clock_view(&clock, frame, &unused))
        return false;
    double low[3], high[3];
    const double size = mesh_bounds(mesh, low, high);
    const double speed =
        size * clock.weights[0] + vector_largest((long)mesh->node_count * mesh->dim, velocity);
    Domain own = {0};
    Frame copy = {0};
    void *cache = NULL;
    frame_copy(&copy, frame);
    const bool moves = !domain_load(&own, &copy, &unused) ||
                       !duty->stage->run(&cache, &own, &copy, &unused) ||
                       differs(frame, &copy, duty->place, ROUNDING * size) ||
                       differs(frame, &copy, duty->speed, ROUNDING * speed);
    if (duty->stage->release)
        duty->stage->release(cache);
    domain_clear(&own);
    frame_clear(&copy);
    return moves;
}

/* The last line of the provenance that begins with this name, or NULL. The first line is couple's. */
static const char *signature(const Frame *frame, const char *name)
{
    const char *last = NULL;
    for (const char *end = frame_text(frame, FRAME_PROVENANCE, NULL); end && (end = strchr(end, '\n')); end++)
        last = strncmp(end + 1, name, strlen(name)) == 0 ? end + 1 : last;
    return last;
}

static bool check_duties(MissingStageCheck *omission, const Domain *domain, const Frame *frame, Error *error)
{
    const Frame *sent = &omission->sent;
    /* On a new mesh the heights are new ones, whether or not a stage has moved them. */
    const bool rebuilt =
        frame_integer(sent, FRAME_MESH_GENERATION, 0) != frame_integer(frame, FRAME_MESH_GENERATION, 0);
    for (int k = 0; k < CHECKED_STAGES; k++) {
        const Duty *duty = &DUTIES[k];
        if (omission->seen[k] || !duty->needed(domain))
            continue;
        const char *name = duty->stage->name, *line = signature(frame, name),
                   *flow = signature(frame, "fluidstep");
        if (line && flow && line < flow)
            return fail_input(error,
                              "--loop moves %s before it solves for the flow; put `%s` after `fluidstep`",
                              duty->subject, name);
        omission->seen[k] =
            line ||
            (!rebuilt && (differs(sent, frame, duty->place, 0) || differs(sent, frame, duty->speed, 0)));
        if (!omission->seen[k] && !rebuilt && would_move(duty, domain, frame))
            return fail_input(error,
                              "no stage of --loop moved %s; it needs `%s` after `fluidstep`, or a stage that "
                              "does its work. One that means to change nothing yet must add the line `%s` to "
                              "the frame's `provenance`",
                              duty->subject, name, name);
    }
    return true;
}

bool missing_stage_check(MissingStageCheck *omission, const Domain *domain, const Frame *frame, Error *error)
{
    if (frame_find(frame, FRAME_FAILURE))
        return true;
    if (frame_find(frame, FRAME_SYSTEM_MOMENTUM) || !frame_find(frame, FRAME_REACTION))
        return fail_input(error,
                          "no stage of --loop solved for the flow; it needs `assemble | fluidstep`, or "
                          "stages that do their work");
    return check_duties(omission, domain, frame, error);
}
