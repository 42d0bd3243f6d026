/* Checks of a case's values against the dimension of the mesh, which for a mesh file is known only after the
 * case has been read. */
#ifndef FLOTSAM_CASE_DIMENSION_H
#define FLOTSAM_CASE_DIMENSION_H

#include "case/document.h"
#include "case/sections.h"

/* Checks that the body's shape suits a mesh of `dim` dimensions. */
bool dimension_check_shape(const Case *setup, const BodySection *body, int dim, Error *error);
/* Checks that every value has the right number of components, and in 2D that none mentions z. */
bool dimension_check_values(const Document *document, int dim, Error *error);

#endif
