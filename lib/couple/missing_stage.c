/* Compares the frame that comes back from --loop with the one that was sent, and with what the built-in
 * stages would have done to it. */
#include "couple/missing_stage.h"

#include "base/vector.h"
#include "body/bodystep.h"
#include "domain/arrays.h"
#include "mesh/geometry.h"
#include "surface/surfstep.h"

#include <string.h>

/* A change below this fraction of the domain's size, or of a typical speed in it, is only rounding. */
static const double ROUNDING = 1e-12;

typedef struct {
    const Stage *stage;
    const char *subject;                         /* what it moves, for messages */
    const char *position_array, *velocity_array; /* the arrays that it sets; the second may be NULL */
    bool (*needed)(const Domain *domain);
} CheckedStage;

static bool has_surface(const Domain *domain)
{
    return domain->surface_count > 0;
}

static const CheckedStage CHECKED[CHECKED_STAGES] = {
    {&surfstep_stage, "the free surface", FRAME_SURFACE_HEIGHT, NULL, has_surface},
    {&bodystep_stage, "the free bodies", FRAME_BODY_POSE, FRAME_BODY_VELOCITY, domain_has_free_body}};

static void copy_array(Frame *to, const Frame *from, const char *name)
{
    const Array *array = name ? frame_find(from, name) : NULL;
    if (array)
        frame_put(to, name, array->type, array->extent, array->data);
}

void missing_stage_prepare(MissingStageCheck *check, Frame *frame)
{
    frame_remove(frame, FRAME_MESH_VELOCITY);
    copy_array(&check->sent, frame, FRAME_MESH_GENERATION);
    for (int k = 0; k < CHECKED_STAGES; k++)
        if (!check->seen[k]) {
            copy_array(&check->sent, frame, CHECKED[k].position_array);
            copy_array(&check->sent, frame, CHECKED[k].velocity_array);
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

/* Runs the built-in stage on a copy of the frame. Returns true if it changes its arrays, or if it fails. */
static bool would_move(const CheckedStage *checked, const Domain *domain, const Frame *frame)
{
    const Mesh *mesh = &domain->mesh;
    const double *velocity = domain_reals(domain, frame, FRAME_VELOCITY, NULL);
    Clock clock;
    Error unused;
    if (!velocity || !clock_view(&clock, frame, &unused))
        return false;
    double low[3], high[3];
    const double size = mesh_bounds(mesh, low, high);
    const double speed =
        size * clock.weights[0] + vector_largest((long)mesh->node_count * mesh->dim, velocity);
    Domain copy_domain = {0};
    Frame copy = {0};
    void *cache = NULL;
    frame_copy(&copy, frame);
    const bool moves = !domain_load(&copy_domain, &copy, &unused) ||
                       !checked->stage->run(&cache, &copy_domain, &copy, &unused) ||
                       differs(frame, &copy, checked->position_array, ROUNDING * size) ||
                       differs(frame, &copy, checked->velocity_array, ROUNDING * speed);
    if (checked->stage->release)
        checked->stage->release(cache);
    domain_clear(&copy_domain);
    frame_clear(&copy);
    return moves;
}

/* The last line of the provenance that begins with this name, or NULL. The first line, which is couple's, is
 * skipped. */
static const char *provenance_line_of(const Frame *frame, const char *name)
{
    const char *last = NULL;
    for (const char *end = frame_text(frame, FRAME_PROVENANCE, NULL); end && (end = strchr(end, '\n')); end++)
        last = strncmp(end + 1, name, strlen(name)) == 0 ? end + 1 : last;
    return last;
}

static bool check_surface_and_bodies(MissingStageCheck *check, const Domain *domain, const Frame *frame,
                                     Error *error)
{
    const Frame *sent = &check->sent;
    /* A rebuild changes the heights whether or not any stage has moved the surface, so that pass shows
     * nothing. */
    const bool rebuilt =
        frame_integer(sent, FRAME_MESH_GENERATION, 0) != frame_integer(frame, FRAME_MESH_GENERATION, 0);
    for (int k = 0; k < CHECKED_STAGES; k++) {
        const CheckedStage *checked = &CHECKED[k];
        if (check->seen[k] || !checked->needed(domain))
            continue;
        const char *name = checked->stage->name, *line = provenance_line_of(frame, name),
                   *fluid_line = provenance_line_of(frame, "fluidstep");
        if (line && fluid_line && line < fluid_line)
            return fail_input(error,
                              "--loop moves %s before it solves for the flow; put `%s` after `fluidstep`",
                              checked->subject, name);
        check->seen[k] = line || (!rebuilt && (differs(sent, frame, checked->position_array, 0) ||
                                               differs(sent, frame, checked->velocity_array, 0)));
        if (!check->seen[k] && !rebuilt && would_move(checked, domain, frame))
            return fail_input(error,
                              "no stage of --loop moved %s; it needs `%s` after `fluidstep`, or a stage that "
                              "does its work. A stage that is meant to change nothing at first must add the "
                              "line `%s` to the frame's `provenance`",
                              checked->subject, name, name);
    }
    return true;
}

bool missing_stage_check(MissingStageCheck *check, const Domain *domain, const Frame *frame, Error *error)
{
    if (frame_find(frame, FRAME_FAILURE))
        return true;
    if (frame_find(frame, FRAME_SYSTEM_MOMENTUM) || !frame_find(frame, FRAME_REACTION))
        return fail_input(error,
                          "no stage of --loop solved for the flow; it needs `assemble | fluidstep`, or "
                          "stages that do their work");
    if (domain->directions && domain->surface_count && !frame_find(frame, FRAME_SURFACE_DIRECTED))
        return fail_input(
            error,
            "this case's surface is not the graph of a height, and no stage of --loop moved it along "
            "`surface.direction`; it needs `surfstep` after `fluidstep`, or a stage that does so and adds "
            "`surface.directed` to the frame");
    return check_surface_and_bodies(check, domain, frame, error);
}
