/* The inputs and outputs of the volume integrals, which fluid/cell_integrals.h states and the SIMD kernels
 * compute. */
#ifndef FLOTSAM_FLUID_CELL_TERMS_H
#define FLOTSAM_FLUID_CELL_TERMS_H

#include "case/case.h"

/* Below this cell Reynolds number, the Galerkin method needs no stabilisation. */
static const double CRITICAL_CELL_REYNOLDS = 20;

/* The linearisation of the convection. The values are bits, because Newton's matrix has the terms of both the
 * others. */
typedef enum { FORM_PICARD = 1, FORM_GRADIENT = 2, FORM_NEWTON = FORM_PICARD | FORM_GRADIENT } ConvectionForm;

/* The coefficients of the momentum equation. The fields are [node_count][dim], and are the caller's. */
typedef struct {
    double viscosity;               /* a typical value, if it varies */
    const double *cell_viscosities; /* [node_count]: each cell's own, at its centre node; or NULL */
    double inertia;                 /* rho weights[0], the coefficient of v in rho dv/dt */
    double density; /* rho in the convective terms, which continuation in the Reynolds number scales down */
    ConvectionForm form;
    Convection convection;
    bool skew;     /* the convection has the term v div u / 2 */
    bool grad_div; /* there is a free surface, which needs the terms of fluid/divergence_form.h */
    const double *advecting_velocity, *mesh_velocity; /* u and w */
    const double *source;                /* f, less the earlier time levels' terms of rho dv/dt */
    const double *subgrid;               /* the coefficients of fluid/subgrid_viscosity.h, or NULL */
    double gravity_scale, tension_scale; /* rho^2 g and rho sigma for fluid/bulk_viscosity.h, or zero */
} MomentumTerms;

/* The cell matrices A, B and M of solve/system.h, which gives their shapes, and the right side
 * [node_count][dim]. */
typedef struct {
    double *momentum, *divergence, *mass, *force;
} CellMatrices;

/* Integrals of a velocity v over some cells, where D is its rate of strain and f a force per volume. */
typedef struct {
    double square; /* of v.v */
    double strain; /* of 2 D:D */
    double power;  /* of f.v */
} FlowIntegrals;

#endif
