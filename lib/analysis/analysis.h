/* The subcommands of post that reduce a record or a hull to an engineer's coefficients. Each is defined in
 * the file of its own name, and papers/manual/analysis.md gives its method. */
#ifndef FLOTSAM_ANALYSIS_ANALYSIS_H
#define FLOTSAM_ANALYSIS_ANALYSIS_H

#include "base/options.h"

bool post_harmonic(const Arguments *arguments, Error *error);
bool post_decay(const Arguments *arguments, Error *error);
bool post_spectrum(const Arguments *arguments, Error *error);
bool post_hydrostatics(const Arguments *arguments, Error *error);
/* These two print what couple has found, and papers/manual/linear.md gives its method. */
bool post_eigen(const Arguments *arguments, Error *error);
bool post_response(const Arguments *arguments, Error *error);

#endif
