/* SIGINT, SIGTERM and SIGHUP only set a flag, so that a run ends at a whole frame. If the flag is not seen
 * within a few seconds, as in a large factorisation, the process ends where it is. */
#ifndef FLOTSAM_COUPLE_INTERRUPT_H
#define FLOTSAM_COUPLE_INTERRUPT_H

#include "base/error.h"

/* A signal that was being ignored, as under nohup, stays so. */
void interrupt_catch(void);
/* In pairs, true and then false, round what must not be cut short: a write, or the ending of the stages. */
void interrupt_defer(bool defer);
bool interrupted(void);
/* Fails if one has come. */
bool interrupt_check(Error *error);
/* If one has come, ends the process by it, so that a shell or make sees why. */
void interrupt_reraise(void);

#endif
