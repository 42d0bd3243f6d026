/* The subcommands of post that write text and tables. Each is defined in the file of its own name, and
 * plot/plot.h declares those that draw. Their options are in tools/post.c, and their outputs are described in
 * papers/manual/post.md. */
#ifndef FLOTSAM_POST_POST_H
#define FLOTSAM_POST_POST_H

#include "base/options.h"

bool post_series(const Arguments *arguments, Error *error);
bool post_budget(const Arguments *arguments, Error *error);
bool post_probe(const Arguments *arguments, Error *error);
bool post_surface(const Arguments *arguments, Error *error);
bool post_force(const Arguments *arguments, Error *error);
bool post_quality(const Arguments *arguments, Error *error);
bool post_dump(const Arguments *arguments, Error *error);
bool post_diff(const Arguments *arguments, Error *error);
bool post_converge(const Arguments *arguments, Error *error);
bool post_export(const Arguments *arguments, Error *error);

#endif
