/* Chooses the steps, and finds and stores what happens between each two points. */
#include "couple/follow.h"

#include "base/memory.h"
#include "base/text.h"
#include "couple/case_family.h"
#include "couple/interrupt.h"
#include "couple/mode_frame.h"
#include "couple/progress.h"
#include "couple/start_from.h"
#include "couple/steady.h"
#include "frame/arrays.h"
#include "linear/arclength.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* Distances along the branch, in which the whole range of the parameter is 1. */
static const double FIRST_STEP = 0.05, LONGEST_STEP = 0.1, SHORTEST_STEP = 1e-4, EVENT_TOLERANCE = 1e-6,
                    BISECTION_TOLERANCE = 1e-4;
/* A step is retried if the tangent's cosine with the last one is less than this. */
static const double LEAST_COSINE = 0.9;
enum { MOST_POINTS = 200, MOST_FOLDS = 3, MOST_SECANTS = 20, EASY_ITERATIONS = 4 };

typedef enum { EVENT_NONE, EVENT_FOLD, EVENT_STABILITY } BranchEvent;

/* A point of the branch with its eigenvalues, whose modes are not kept. */
typedef struct {
    BranchPoint at;
    Eigenpairs eigen;
    int unstable;
    bool diverges; /* the last eigenvalue is from eigen_add_divergence */
} Station;

typedef struct {
    Coupler *coupler;
    const StudyOptions *study;
    CaseFamily cases;
    Family family;
    Progress progress;
    int stored, folds;
} Follower;

static void station_clear(Station *station)
{
    branch_point_clear(&station->at);
    eigenpairs_clear(&station->eigen);
}

static bool find_eigenvalues(const Follower *follower, Station *station, Error *error)
{
    if (!follower->study->eigen_count)
        return true;
    Coupled system = {0};
    Linearised linear = {0};
    bool ok = coupled_load(&system, &station->at.frame, error) &&
              linearised_make(&linear, &system, 0, error) &&
              eigen_solve(&linear, follower->study->eigen_count, follower->study->near, interrupt_check,
                          &station->eigen, error);
    const int nearest = station->eigen.count;
    ok = ok && eigen_add_divergence(&linear, interrupt_check, &station->eigen, error);
    station->diverges = station->eigen.count > nearest;
    station->unstable = 0;
    for (Eigenpair *pair = station->eigen.pairs; pair < station->eigen.pairs + station->eigen.count; pair++) {
        station->unstable += eigen_is_unstable(&system, pair->value);
        free(pair->mode);
        pair->mode = NULL;
    }
    linearised_clear(&linear);
    coupled_clear(&system);
    return ok;
}

/* A steady solve on the mesh of the next value, from the last state. */
static bool step_naturally(const Follower *follower, const BranchPoint *from, double distance,
                           BranchPoint *to, Error *error)
{
    Coupler member = {.quiet = true, .stages = stages_start(NULL, error)};
    to->value = from->value + distance * follower->family.range;
    to->slope = 1;
    const bool ok = case_family_member(&follower->cases, to->value, &member, error) &&
                    start_from_frame(&member, &from->frame, error) &&
                    coupler_find_steady(&member, &to->iterations, error);
    frame_copy(&to->frame, &member.frame);
    stages_end(member.stages, true, error);
    coupler_clear(&member);
    return ok;
}

static bool step(const Follower *follower, const BranchPoint *from, double distance, bool fixed,
                 BranchPoint *to, Error *error)
{
    const bool ok = follower->cases.kind == FAMILY_CHANGES_CELLS
                        ? step_naturally(follower, from, distance, to, error)
                        : arclength_step(&follower->family, from, distance, fixed, to, error);
    follower->coupler->passes += to->iterations;
    return ok;
}

/* A parameter that has the name of one of the series' first columns is given its section's name too. */
static void put_columns(const Follower *follower, const Station *station, BranchEvent event, Frame *frame)
{
    static const char *const taken[] = {"t", "volume", "energy", "passes"};
    const char *name = follower->study->parameter, *section = "";
    for (int k = 0; k < COUNT_OF(taken); k++)
        section = strcmp(name, taken[k]) == 0 ? "parameters." : section;
    const bool has_eigenvalues = station->eigen.count > 0;
    char *names =
        text_format("%s%s\nbranch.fold\n%s", section, name,
                    has_eigenvalues ? "eigen.growth\neigen.omega\neigen.unstable\neigen.change\n" : "");
    const double complex leading = has_eigenvalues ? eigen_leading(&station->eigen, 0) : 0;
    const double values[] = {station->at.value, event == EVENT_FOLD, creal(leading),
                             cimag(leading),    station->unstable,   event == EVENT_STABILITY};
    frame_put_text(frame, FRAME_BRANCH_NAMES, names);
    frame_put_reals(frame, FRAME_BRANCH_VALUES, EXTENT(has_eigenvalues ? COUNT_OF(values) : 2), values);
    if (has_eigenvalues)
        mode_frame_put_eigenvalues(station->eigen.pairs, station->eigen.count, frame);
    free(names);
}

/* The point is measured by a coupler of its own, since its case is not the first one. */
static bool store(Follower *follower, const Station *station, BranchEvent event, Error *error)
{
    Coupler *coupler = follower->coupler;
    Coupler point = {.recorder = coupler->recorder, .residual = coupler->residual};
    frame_copy(&point.frame, &station->at.frame);
    frame_put_real(&point.frame, FRAME_TIME, follower->stored);
    frame_put_integer(&point.frame, FRAME_STEP, ++follower->stored);
    put_columns(follower, station, event, &point.frame);
    progress_search(&follower->progress, "point", follower->stored, follower->study->parameter,
                    station->at.value);
    const bool ok = domain_load(&point.domain, &point.frame, error) &&
                    coupler_record(&point, station->at.iterations, error);
    coupler->recorder = point.recorder;
    for (int block = 0; block < RESIDUAL_BLOCKS; block++)
        coupler->largest_residuals[block] =
            fmax(coupler->largest_residuals[block], point.largest_residuals[block]);
    coupler_clear(&point);
    return ok;
}

/* The quantity that changes sign at an event: the slope, or the growth of the eigenvalue of this rank. */
static double indicator(const Station *station, BranchEvent event, int rank)
{
    return event == EVENT_FOLD ? station->at.slope : creal(eigen_leading(&station->eigen, rank));
}

/* Anderson and Bjorck's form of the rule of false position, in the distance from the first station. `width`
 * gets the last change in the parameter. Where a divergence sets in, the leading growth is not smooth, since
 * it passes from one eigenvalue to another, so bisection is used. */
static bool locate(const Follower *follower, const Station ends[2], double distance, BranchEvent event,
                   int rank, Station *found, double *width, Error *error)
{
    double places[2] = {0, distance},
           values[2] = {indicator(&ends[0], event, rank), indicator(&ends[1], event, rank)};
    double last = ends[1].at.value;
    const bool bisects = event == EVENT_STABILITY && ends[0].diverges != ends[1].diverges;
    const double tolerance = (bisects ? BISECTION_TOLERANCE : EVENT_TOLERANCE) * fabs(follower->family.range);
    *width = INFINITY;
    for (int k = 0; tolerance < *width && k < MOST_SECANTS; k++) {
        const double place = bisects
                                 ? (places[0] + places[1]) / 2
                                 : (places[0] * values[1] - places[1] * values[0]) / (values[1] - values[0]);
        if (!step(follower, &ends[0].at, place, false, &found->at, error) ||
            (event == EVENT_STABILITY && !find_eigenvalues(follower, found, error)))
            return false;
        const double value = indicator(found, event, rank);
        if (value * values[1] < 0) {
            places[0] = places[1];
            values[0] = values[1];
        } else
            values[0] *= value / values[1] < 1 ? 1 - value / values[1] : 0.5;
        places[1] = place;
        values[1] = value;
        *width = value == 0 ? 0 : k ? fabs(found->at.value - last) : INFINITY;
        last = found->at.value;
    }
    return event == EVENT_STABILITY || find_eigenvalues(follower, found, error);
}

static void announce(const Follower *follower, const Station ends[2], const Station *found, BranchEvent event,
                     int rank, double width)
{
    if (follower->coupler->quiet)
        return;
    progress_end(&follower->progress);
    fprintf(stderr, "couple: %s: %s at %s = %.7g, to within %.1g", follower->coupler->domain.setup->name,
            event == EVENT_FOLD ? "a fold" : "the stability changes", follower->study->parameter,
            found->at.value, fmax(width, EVENT_TOLERANCE * fabs(follower->family.range)));
    if (event == EVENT_STABILITY)
        fprintf(stderr, ", with omega = %.6g", cimag(eigen_leading(&found->eigen, rank)));
    if (ends[0].unstable != ends[1].unstable)
        fprintf(stderr, "; the unstable eigenvalues go from %d to %d", ends[0].unstable, ends[1].unstable);
    fputc('\n', stderr);
}

/* A real eigenvalue passes through zero at a fold, which is then the one event. An eigenvalue that only
 * enters or leaves the set that is sought has no zero to find. */
static bool store_event(Follower *follower, const Station ends[2], double distance, Error *error)
{
    const int rank = ends[0].unstable < ends[1].unstable ? ends[0].unstable : ends[1].unstable;
    const BranchEvent event = ends[0].at.slope * ends[1].at.slope < 0 ? EVENT_FOLD
                              : ends[0].unstable != ends[1].unstable  ? EVENT_STABILITY
                                                                      : EVENT_NONE;
    if (!event || !(indicator(&ends[0], event, rank) * indicator(&ends[1], event, rank) < 0))
        return true;
    Station found = {0};
    double width;
    bool ok = locate(follower, ends, distance, event, rank, &found, &width, error);
    const double gap = fabs(indicator(&ends[0], event, rank) - indicator(&ends[1], event, rank));
    if (ok && (event == EVENT_FOLD || ends[0].diverges != ends[1].diverges ||
               fabs(indicator(&found, event, rank)) < 1e-2 * gap)) {
        announce(follower, ends, &found, event, rank, width);
        ok = store(follower, &found, event, error);
    }
    follower->folds += event == EVENT_FOLD;
    station_clear(&found);
    return ok;
}

static double fraction_of_range(const Follower *follower, const BranchPoint *point)
{
    return (point->value - follower->family.first) / follower->family.range;
}

/* Steps from the first station to the second, halving *distance until that succeeds. A step that would leave
 * the range ends on its edge, and sets *arrived. */
static bool advance(const Follower *follower, Station ends[2], double *distance, bool *arrived, Error *error)
{
    const BranchPoint *from = &ends[0].at;
    BranchPoint *to = &ends[1].at;
    const double room = ((from->slope > 0) - fraction_of_range(follower, from)) / from->slope;
    for (bool first = true; first || (*distance /= 2) >= SHORTEST_STEP; first = false) {
        if ((*arrived = room < 1.001 * *distance))
            *distance = room;
        if (!step(follower, from, *distance, *arrived, to, error)) {
            if (error->failure == FAILURE_INTERRUPTED)
                return false;
        } else if (arclength_cosine(from, to) >= LEAST_COSINE &&
                   (*arrived || fabs(fraction_of_range(follower, to) - 0.5) < 0.5))
            return true;
        else
            error_raise(error, FAILURE_COUPLING, "it turns too sharply");
    }
    return false;
}

/* The state on a new mesh is only near the branch. A step of no length returns it there, before the next
 * one's length is measured from it. */
static bool renew_mesh(const Follower *follower, BranchPoint *point, Error *error)
{
    if (follower->cases.kind != FAMILY_KEEPS_MESH)
        return true;
    Domain domain = {0};
    BranchPoint near = {.value = point->value}, settled = {0};
    frame_copy(&near.frame, &point->frame);
    const bool ok = domain_load(&domain, &near.frame, error);
    Error unused;
    if (ok && newton_renew_mesh(point->is_distorted, steady_may_track(&domain), &domain, &near.frame) &&
        arclength_start(&follower->family, point->slope, &near, &unused) &&
        arclength_step(&follower->family, &near, 0, false, &settled, &unused) &&
        settled.slope * point->slope > 0) {
        const BranchPoint old = *point;
        *point = settled;
        settled = old;
    }
    branch_point_clear(&near);
    branch_point_clear(&settled);
    domain_clear(&domain);
    return ok;
}

/* A branch that has turned back need never reach either end of the range, so its stopping is no failure. */
static bool report_stop(const Follower *follower, double value, Error *error)
{
    const char *name = follower->coupler->domain.setup->name;
    error_prefix(error, "the branch stops at %s = %.7g", follower->study->parameter, value);
    if (follower->folds && error->failure != FAILURE_INTERRUPTED && error->failure != FAILURE_SYSTEM) {
        fprintf(stderr, "couple: %s: warning: past its fold, %s\n", name, error->message);
        return true;
    }
    error_append(error, ". The %d points so far are kept", follower->stored);
    return fail_within(error, "%s", name);
}

static bool follow_branch(Follower *follower, Station ends[2], Error *error)
{
    double distance = FIRST_STEP;
    bool ok = true;
    for (bool arrived = false; ok && !arrived;) {
        ok = ((follower->stored < MOST_POINTS && follower->folds < MOST_FOLDS) ||
              fail_compute(error, "it has not left the range after %d points and %d folds", follower->stored,
                           follower->folds)) &&
             renew_mesh(follower, &ends[0].at, error) &&
             advance(follower, ends, &distance, &arrived, error) &&
             find_eigenvalues(follower, &ends[1], error) && store_event(follower, ends, distance, error) &&
             store(follower, &ends[1], EVENT_NONE, error);
        if (!ok)
            break;
        if (ends[1].at.iterations <= EASY_ITERATIONS)
            distance = fmin(1.5 * distance, LONGEST_STEP);
        station_clear(&ends[0]);
        ends[0] = ends[1];
        ends[1] = (Station){0};
    }
    progress_end(&follower->progress);
    return ok || report_stop(follower, ends[0].at.value, error);
}

bool follow_run(Coupler *coupler, const StudyOptions *study, const char *case_path, const char *mesh_path,
                int passes, Error *error)
{
    Follower follower = {.coupler = coupler, .study = study, .progress = progress_start(coupler->quiet, 0)};
    follower.family = (Family){.pose = case_family_pose,
                               .poll = interrupt_check,
                               .context = &follower.cases,
                               .first = study->first,
                               .range = study->last - study->first,
                               .tolerance = steady_tolerance(coupler->domain.setup)};
    Station ends[2] = {{.at = {.value = study->first, .slope = 1, .iterations = passes}}};
    frame_copy(&ends[0].at.frame, &coupler->frame);
    const bool ok = case_family_start(&follower.cases, coupler, study, case_path, mesh_path, error) &&
                    find_eigenvalues(&follower, &ends[0], error) &&
                    store(&follower, &ends[0], EVENT_NONE, error) &&
                    (follower.cases.kind == FAMILY_CHANGES_CELLS ||
                     arclength_start(&follower.family, 1, &ends[0].at, error)) &&
                    follow_branch(&follower, ends, error);
    station_clear(&ends[0]);
    station_clear(&ends[1]);
    case_family_clear(&follower.cases);
    return ok;
}
