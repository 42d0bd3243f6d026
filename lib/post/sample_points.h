/* The points that --at and --line name, at which post probe and post surface take values. */
#ifndef FLOTSAM_POST_SAMPLE_POINTS_H
#define FLOTSAM_POST_SAMPLE_POINTS_H

#include "post/table.h"

/* A quadratic face misses a circle by a thousandth of its length when eight go round. A point that is
 * outside by less than this part of the cell's diagonal is taken to be on the boundary. */
static const double BOUNDARY_SLACK = 2e-3;

typedef struct {
    double x[3];
    int dim;      /* how many coordinates were given */
    bool on_line; /* from --line, not --at */
    bool found;   /* it has had a value in some frame */
} SamplePoint;

/* Start from {0}, with `missing`; free(survey.stations) when done. */
typedef struct {
    const char *missing;   /* what is said of a point that is not found */
    SamplePoint *stations; /* [count] */
    int count;
    bool all, extra; /* those options were given */
} SamplePoints;

bool sample_points_parse(SamplePoints *survey, const Arguments *arguments, Error *error);
bool sample_points_check_dimension(const SamplePoints *survey, int dim, Error *error);
/* A row for each station: t, its place, and its `values` [count][width], which are NaN where it was not
 * found. A column whose name is NULL is left out. */
bool sample_points_rows(SamplePoints *survey, double time, const char *const *names, int width,
                        const double *values, Table *table, Error *error);
/* A Tabulation's finish, with the Survey as its context. A line may cross a body, and a body may pass over a
 * point; but each point of --at must have been found once. */
bool sample_points_finish(void *context, Error *error);

#endif
