/* A run in progress. All that decides its later steps is in the frame, couple's own part as couple.* arrays,
 * so that a copy of the frame is a checkpoint. */
#ifndef FLOTSAM_COUPLE_RUN_H
#define FLOTSAM_COUPLE_RUN_H

#include "couple/anderson.h"
#include "couple/record.h"
#include "couple/stages.h"

typedef struct {
    Domain domain;
    Frame frame;
    Stages *stages;
    Anderson anderson;
    Record record;
    char *provenance;
    bool predict;
    bool quiet;
    bool warned; /* that the plain iteration fails */
    long passes; /* made by this process */
    int steps;   /* likewise */
} Coupler;

/* In start.c: adds the state at time 0 to a frame that holds the domain's mesh. */
bool coupler_start(Coupler *coupler, Error *error);

/* In march.c and steady.c. Each records its steps. With `predict`, they stop at the first pass's frame. */
bool coupler_march(Coupler *coupler, Error *error);
bool coupler_settle(Coupler *coupler, Error *error);

#endif
