/* The arguments of a shape in a case file, such as the 0.1 of circle(0.1), and how to read them as numbers.
 */
#ifndef FLOTSAM_CASE_SHAPE_ARGUMENTS_H
#define FLOTSAM_CASE_SHAPE_ARGUMENTS_H

#include "case/compile.h"

/* All of its fields are borrowed. */
typedef struct {
    const char *name; /* of the shape */
    const char *text; /* between the brackets */
    const Parameters *parameters;
    const char *label; /* names the key in errors that arise when a formula is evaluated */
} ShapeArguments;

/* Reads exactly `count` positive lengths, each of which may be a formula of the parameters. */
bool shape_arguments_lengths(const ShapeArguments *arguments, int count, double *lengths, Error *error);

#endif
