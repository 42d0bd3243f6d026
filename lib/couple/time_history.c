/* Builds the BDF weights and the predictor from Lagrange polynomials through the stored time levels. */
#include "couple/time_history.h"

#include "base/memory.h"
#include "base/vector.h"
#include "body/predictor.h"
#include "domain/arrays.h"

/* A view of an array and of its earlier levels. */
typedef struct {
    Extent extent;
    long count;   /* the entries in one level */
    double *now;  /* [count] */
    double *past; /* [levels][count], newest first; NULL if there are no levels */
} ArrayHistory;

static bool history_view(const Clock *clock, const Frame *frame, const char *name, ArrayHistory *history,
                         Error *error)
{
    const Array *array = frame_find(frame, name);
    history->extent = array && array->extent.rank < ARRAY_MOST_RANK ? array->extent : SCALAR;
    history->count = extent_count(history->extent);
    history->past = NULL;
    return (history->now = frame_reals(frame, name, history->extent, error)) &&
           (!clock->levels || (history->past = clock_past(clock, frame, name, history->extent, error)));
}

static bool shift_levels(const Clock *clock, Frame *frame, const char *name, Error *error)
{
    ArrayHistory history;
    if (!history_view(clock, frame, name, &history, error))
        return false;
    const int levels = clock->levels < MOST_LEVELS ? clock->levels + 1 : MOST_LEVELS;
    /* Adding a level reallocates the array, so its contents are saved first. */
    double *older = levels > clock->levels ? COPY(double, history.past, clock->levels *history.count) : NULL;
    double *past = clock_reserve_past(frame, name, history.extent, levels);
    for (long k = levels - 1; k > 0; k--)
        vector_copy(history.count, (older ? older : past) + (k - 1) * history.count,
                    past + k * history.count);
    vector_copy(history.count, history.now, past);
    free(older);
    return true;
}

bool time_history_shift(Frame *frame, Error *error)
{
    Clock clock;
    bool ok = clock_view(&clock, frame, error);
    for (const ArraySpec *spec = ARRAY_SPECS; ok && spec->name; spec++)
        if (spec->flags & HAS_HISTORY && (!(spec->flags & OPTIONAL) || frame_find(frame, spec->name)))
            ok = shift_levels(&clock, frame, spec->name, error);
    return ok;
}

/* Adds `share` of the BDF formula of order q. That formula, dy/dt = w_0 y + sum_k w_(1+k) y_k, is the
 * derivative at t of the polynomial through y and the newest q levels:
 *
 *     w_(1+k) = 1 / (t_k - t) prod_(j != k) (t - t_j) / (t_k - t_j)   for j, k < q,
 *     w_0 = -sum_k w_(1+k). */
static void add_bdf_weights(int order, double share, double time, const double *past, double *weights)
{
    for (int k = 0; k < order; k++) {
        double weight = share / (past[k] - time);
        for (int j = 0; j < order; j++)
            weight *= j == k ? 1 : (time - past[j]) / (past[k] - past[j]);
        weights[1 + k] += weight;
        weights[0] -= weight;
    }
}

/* The order is lower in the first steps, which have fewer than q levels. It is 1 in the two steps after a
 * body's impact was met or foreseen, since a higher order would carry the body on past its stop, and then
 * make it rebound. */
static void set_bdf_weights(Frame *frame, double time, int highest_order, double theta)
{
    const int levels = (int)frame_size(frame, FRAME_TIME_PAST, 0);
    const double *past = frame_reals(frame, FRAME_TIME_PAST, EXTENT(levels), NULL);
    int order = levels < highest_order ? levels : highest_order;
    while (order > 1 && body_impact_since(frame, past[order - 1]))
        order--;
    double *weights = frame_put_reals(frame, FRAME_TIME_WEIGHTS, EXTENT(1 + levels), NULL);
    const double share = order == 2 && levels > 2 ? theta : 0;
    add_bdf_weights(order, 1 - share, time, past, weights);
    if (share > 0)
        add_bdf_weights(3, share, time, past, weights);
    frame_put_real(frame, FRAME_TIME, time);
}

static bool predict(const Domain *domain, Frame *frame, Error *error)
{
    Clock clock;
    ArrayHistory history, rate;
    if (!clock_view(&clock, frame, error))
        return false;
    /* The number of levels in the extrapolation. The plain iteration always extrapolates linearly. */
    const int used = domain->setup->method.coupling == COUPLING_PLAIN
                         ? 2
                         : frame_integer(frame, FRAME_PREDICTOR_DEGREE, 0) + 1;
    for (const ArraySpec *spec = ARRAY_SPECS; spec->name; spec++) {
        if (!(spec->flags & EXTRAPOLATED) || (spec->flags & OPTIONAL && !frame_find(frame, spec->name)))
            continue;
        if (!history_view(&clock, frame, spec->name, &history, error))
            return false;
        clock_extrapolate(&clock, used, history.count, history.past, history.now);
    }
    if (!history_view(&clock, frame, FRAME_SURFACE_HEIGHT, &history, error) ||
        !history_view(&clock, frame, FRAME_SURFACE_RATE, &rate, error))
        return false;
    clock_integrate(&clock, history.count, rate.now, history.past, history.now);
    return body_predict(domain, frame, error);
}

bool time_history_predict(const Domain *domain, Frame *frame, double time, double theta, Error *error)
{
    static const int orders[] = {[SCHEME_BDF2] = 2, [SCHEME_EULER] = 1, [SCHEME_BDF3] = 3, [SCHEME_AUTO] = 2};
    set_bdf_weights(frame, time, orders[domain->setup->method.time], theta);
    return predict(domain, frame, error);
}

bool time_history_predict_euler(const Domain *domain, Frame *frame, double time, Error *error)
{
    set_bdf_weights(frame, time, 1, 0);
    return predict(domain, frame, error);
}

/* The root-mean-square difference between the velocity and its extrapolation from the newest `used`
 * levels. */
static double extrapolation_error(const Clock *clock, const ArrayHistory *velocity, int used)
{
    double *extrapolated = RESIZE(double, NULL, velocity->count);
    clock_extrapolate(clock, used, velocity->count, velocity->past, extrapolated);
    const double distance = vector_distance(velocity->count, extrapolated, velocity->now);
    free(extrapolated);
    return distance / sqrt((double)velocity->count);
}

/* The error of an extrapolation through k levels is the divided difference of order k, times the product of
 * the times t - t_j. */
double time_history_difference(const Frame *frame, int order, double step)
{
    Clock clock;
    ArrayHistory velocity;
    Error unused;
    if (!clock_view(&clock, frame, &unused) || order > clock.levels ||
        !history_view(&clock, frame, FRAME_VELOCITY, &velocity, &unused))
        return NAN;
    double size = order ? extrapolation_error(&clock, &velocity, order)
                        : vector_norm(velocity.count, velocity.now) / sqrt((double)velocity.count);
    for (int k = 0; k < order; k++)
        size *= (k + 1) * step / (clock.time - clock.past[k]);
    return size;
}

bool time_history_update_predictor(const Domain *domain, Frame *frame, Error *error)
{
    Clock clock;
    ArrayHistory heights, velocity;
    if (!clock_view(&clock, frame, error) ||
        !history_view(&clock, frame, FRAME_SURFACE_HEIGHT, &heights, error) ||
        !history_view(&clock, frame, FRAME_VELOCITY, &velocity, error))
        return false;
    clock_rate(&clock, heights.count, heights.now, heights.past,
               domain_reserve(domain, frame, FRAME_SURFACE_RATE));
    /* Finds how many levels would have predicted this step best, by dropping the oldest for as long as the
     * error falls. The initial condition is left out, since it need not satisfy the equations. If all the
     * levels that could be tested were the best, and the history can hold more, the next step tries one
     * more. */
    const int most_testable = clock.past[clock.levels - 1] == 0 ? clock.levels - 1 : clock.levels;
    int best = most_testable;
    double least = best ? extrapolation_error(&clock, &velocity, best) : 0, lower;
    for (; best > 1 && (lower = extrapolation_error(&clock, &velocity, best - 1)) < least; best--)
        least = lower;
    frame_put_integer(frame, FRAME_PREDICTOR_DEGREE,
                      best == most_testable && most_testable < MOST_LEVELS ? best : best - 1);
    frame_put_integer(frame, FRAME_SMOOTH_STEPS, frame_integer(frame, FRAME_SMOOTH_STEPS, 0) + 1);
    return true;
}

void time_history_mark_discontinuity(Frame *frame)
{
    frame_put_integer(frame, FRAME_SMOOTH_STEPS, 0);
}

/* Milne's device. Let D be the solution's derivative of order q + 1, over (q + 1)!. The BDF solution v and
 * the extrapolation p through q + 1 levels then have the errors
 *
 *     v - exact = e = D prod_(k<q) (t - t_k) / w_0,    exact - p = D prod_(k<=q) (t - t_k).
 *
 * Eliminating D gives
 *
 *     e = (v - p) / (1 + w_0 (t - t_q)). */
double time_history_local_error(Frame *frame)
{
    Clock clock;
    ArrayHistory velocity;
    Error unused;
    if (!clock_view(&clock, frame, &unused) ||
        !history_view(&clock, frame, FRAME_VELOCITY, &velocity, &unused))
        return NAN;
    const int order = clock_order(&clock);
    const double speed = fmax(frame_real(frame, FRAME_PEAK_SPEED, 0),
                              vector_norm(velocity.count, velocity.now) / sqrt((double)velocity.count));
    frame_put_real(frame, FRAME_PEAK_SPEED, speed);
    if (frame_integer(frame, FRAME_SMOOTH_STEPS, 0) <= order)
        return NAN;
    return speed > 0 ? extrapolation_error(&clock, &velocity, order + 1) / speed /
                           (1 + clock.weights[0] * (clock.time - clock.past[order]))
                     : 0;
}
