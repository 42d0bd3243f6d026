/* The subcommands of post that give text and tables, each in the file of its name; plot/plot.h has those that
 * draw. tools/post.c has their options; papers/manual/post.md says what they give. */
#ifndef FLOTSAM_POST_POST_H
#define FLOTSAM_POST_POST_H

#include "base/options.h"

bool post_series(const Arguments *arguments, Error *error);
bool post_probe(const Arguments *arguments, Error *error);
bool post_surface(const Arguments *arguments, Error *error);
bool post_force(const Arguments *arguments, Error *error);
bool post_quality(const Arguments *arguments, Error *error);
bool post_dump(const Arguments *arguments, Error *error);
bool post_diff(const Arguments *arguments, Error *error);
bool post_converge(const Arguments *arguments, Error *error);
bool post_export(const Arguments *arguments, Error *error);

#endif
