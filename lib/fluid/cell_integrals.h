/* The integrals over cells. With carrier u, mesh velocity w and test function t, the momentum block is
 *
 *     density [rate v + (u - w).grad v + v div u / 2] . t + 2 viscosity D(v) : D(t)
 *
 * in Picard's form. The half divergence makes convection keep energy although u is only weakly solenoidal. */
#ifndef FLOTSAM_FLUID_CELL_INTEGRALS_H
#define FLOTSAM_FLUID_CELL_INTEGRALS_H

#include "mesh/mesh.h"

/* How v.grad v is made linear about the carrier. Newton's form is the sum of the others, less u.grad u. */
typedef enum { FORM_PICARD = 1, FORM_GRADIENT = 2, FORM_NEWTON = FORM_PICARD | FORM_GRADIENT } ConvectionForm;

/* The fields are [node_count][dim]. */
typedef struct {
    double viscosity;
    double inertia; /* density times the difference formula's first weight */
    double density; /* in the convective term */
    ConvectionForm form;
    Convection convection;
    bool bulk; /* whether the stable form has a bulk viscosity too, as a moving surface needs */
    const double *carrier, *mesh_velocity;
    const double *source; /* force per volume */
} Flow;

/* The blocks of solve/system.h, and its force. */
typedef struct {
    double *momentum, *divergence, *mass, *force;
} Blocks;

/* Fills all four arrays. */
void cells_assemble(const Mesh *mesh, const Flow *flow, const Blocks *blocks);

/* The integral of v.v */
double cells_integrate_square(const Mesh *mesh, const double *velocity);

#endif
