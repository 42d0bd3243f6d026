/* The differences between two case files, in words. `couple --resume` reports them when it refuses to
 * continue a run of another case. */
#ifndef FLOTSAM_CASE_DIFFERENCES_H
#define FLOTSAM_CASE_DIFFERENCES_H

#include "case/document.h"

/* A list such as "stiffness was 4 and is now 8; [body disc] is gone", or NULL if there is no difference. The
 * keys time.end and output.every do not count, nor do parameters that only they use. The caller frees it. */
char *differences_describe(const Document *before, const Document *now);

#endif
