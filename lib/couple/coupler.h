/* A run in progress. All that decides its later steps is in the frame, couple's own part as couple.* arrays,
 * so that a copy of the frame is a checkpoint. */
#ifndef FLOTSAM_COUPLE_COUPLER_H
#define FLOTSAM_COUPLE_COUPLER_H

#include "couple/anderson.h"
#include "couple/recorder.h"
#include "couple/residual.h"
#include "couple/stages.h"

typedef struct {
    Domain domain;
    Frame frame;
    Stages *stages;
    Anderson anderson;
    Recorder recorder;
    const char *provenance; /* couple's own line of it; borrowed */
    bool predict;           /* stop at the first pass's frame */
    bool quiet;
    Residual *residual;                        /* NULL, unless --residual was given; borrowed */
    double largest_residuals[RESIDUAL_BLOCKS]; /* over the steps that this process has recorded */
    bool warned;                               /* that the plain iteration fails */
    long passes;                               /* made by this process */
    int steps;                                 /* likewise */
} Coupler;

/* Adds the state at time 0 to a frame that holds the domain's mesh. */
bool coupler_start(Coupler *coupler, Error *error);
/* Releases all but the stages and the record, whose ends can fail. */
void coupler_clear(Coupler *coupler);

/* Takes an accepted step, or a steady answer, that cost so many passes: stores it and, if asked, measures its
 * residual. */
bool coupler_record(Coupler *coupler, int passes, Error *error);

#endif
