/* SIGINT, SIGTERM and SIGHUP only set a flag, so that a run ends at a whole frame. */
#ifndef FLOTSAM_COUPLE_INTERRUPT_H
#define FLOTSAM_COUPLE_INTERRUPT_H

#include "base/error.h"

/* A signal that was being ignored, as under nohup, stays so. */
void interrupt_catch(void);
bool interrupted(void);
/* Fails if one has come. */
bool interrupt_check(Error *error);
/* If one has come, ends the process by it, so that a shell or make sees why. */
void interrupt_pass_on(void);

#endif
