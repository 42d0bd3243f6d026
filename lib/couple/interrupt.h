/* Orderly handling of SIGINT, SIGTERM and SIGHUP. A signal only sets a flag, which the run polls, so that the
 * output ends with a complete frame. If the run has not ended within three seconds, as in a large
 * factorisation, the process is ended where it is. */
#ifndef FLOTSAM_COUPLE_INTERRUPT_H
#define FLOTSAM_COUPLE_INTERRUPT_H

#include "base/error.h"

/* Installs the handlers. A SIGTERM or SIGHUP that was being ignored, as under nohup, is still ignored. */
void interrupt_catch(void);
/* Call it with true before, and with false after, work that should not be cut short: a write, or the ending
 * of the stages. Such work is given a minute instead of three seconds. The calls may be nested. */
void interrupt_defer(bool defer);
/* Whether one of the signals has arrived. */
bool interrupted(void);
/* Fails if one of the signals has arrived. */
bool interrupt_check(Error *error);
/* If one of the signals has arrived, ends the process by that signal, so that a shell or make sees the
 * cause. */
void interrupt_reraise(void);

#endif
