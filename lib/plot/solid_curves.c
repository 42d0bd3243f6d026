/* Samples each quadratic segment evenly. The scene simplifies the result. */
#include "plot/solid_curves.h"

#include "domain/arrays.h"

enum { SEGMENT_POINTS = 8 };

static void add_loop(const SolidLoop *loop, const double *poses, Curves *curves)
{
    Curve *curve = NULL;
    for (int k = 0; k < loop->curve.count; k++) {
        if (loop->body == NO_BODY && loop->sides[k] == NO_SIDE) {
            curve = NULL;
            continue;
        }
        const double *s = loop->curve.arc_length + k;
        const int first = curve != NULL;
        if (!curve)
            curve = curves_start(curves, loop->body);
        for (int i = first; i <= SEGMENT_POINTS; i++) {
            double x[2];
            solid_point(loop, poses, s[0] + (s[1] - s[0]) * i / SEGMENT_POINTS, x);
            curve_add(curve, x);
        }
    }
}

bool solid_curves_add(const Snapshot *snapshot, int body, Curves *curves)
{
    const Solids *solids = &snapshot->solids;
    const double *poses =
        solids->count ? domain_reals(&snapshot->domain, snapshot->frame, FRAME_BODY_POSE, NULL) : NULL;
    const int before = curves->count;
    for (int k = 0; k < solids->count; k++)
        if (solids->loops[k].body == body && (body == NO_BODY || poses))
            add_loop(&solids->loops[k], poses, curves);
    return curves->count > before;
}

bool container_is_open(const Snapshot *snapshot)
{
    bool open = false;
    for (int k = 0; k < snapshot->solids.count; k++) {
        const SolidLoop *loop = &snapshot->solids.loops[k];
        for (int i = 0; loop->body == NO_BODY && i < loop->curve.count; i++)
            open |= loop->sides[i] == NO_SIDE;
    }
    return open;
}
