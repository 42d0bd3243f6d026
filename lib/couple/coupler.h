/* The state of a run in progress, which the modules of lib/couple share. Everything that affects later steps
 * is in the frame, including couple's own couple.* arrays, so a copy of the frame is a checkpoint. */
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
    const char *provenance; /* couple's own line of the frame's provenance; borrowed */
    bool predict_only;      /* --predict: stop when the first pass's frame is ready */
    bool quiet;
    bool has_guess;                            /* the initial state is another run's */
    Residual *residual;                        /* NULL, unless --print-residual was given; borrowed */
    double largest_residuals[RESIDUAL_BLOCKS]; /* over the steps that this process has recorded */
    int steps_without_residual;                /* those of them that are left out, for an inverted cell */
    bool warned_of_plain;                      /* the user has been told that the plain iteration fails */
    long passes;                               /* the passes that this process has made */
    int newton_iterations;                     /* those of them that were iterations of linear/newton.h */
    int steps;                                 /* the steps that this process has taken */
    long idle_steps;                           /* those whose last pass was idle, as PassChange defines it */
    bool warned_of_idle;                       /* the user has been told of an idle solver's residual */
    bool noted_contact;                        /* the user has been told that Coulomb contact has begun */
} Coupler;

/* Adds the initial state, at time 0, to a frame that holds the domain's mesh. */
bool coupler_start(Coupler *coupler, Error *error);
/* Releases everything but the stages and the recorder. The caller ends those, since doing so can fail. */
void coupler_clear(Coupler *coupler);

/* Stores an accepted step or a steady solution, which took this many passes. With --print-residual, also
 * evaluates its residual. */
bool coupler_record(Coupler *coupler, int passes, Error *error);

#endif
