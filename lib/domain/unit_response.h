/* The unit-velocity responses: the change in the flow, the heights and the bodies' loads that a unit velocity
 * in each of the bodies' free directions causes. The loads are minus the added mass and damping over one
 * step, and bodystep treats them implicitly.
 *
 * The responses affect how fast the passes converge but not their limit, so they are reused for many steps.
 * Remove body.response from the frame to have fluidstep compute them again. */
#ifndef FLOTSAM_DOMAIN_UNIT_RESPONSE_H
#define FLOTSAM_DOMAIN_UNIT_RESPONSE_H

#include "domain/domain.h"

/* The arrays are the frame's. */
typedef struct {
    int count;
    int *directions;  /* [count]: which velocity is one, as 6 body + direction */
    double *loads;    /* [count][body_count][6] */
    double *velocity; /* [count][node_count][dim], or NULL */
    double *pressure; /* [count][cell_count][1 + dim], or NULL */
    double *heights;  /* [count][surface_count], or NULL until surfstep has added them */
} UnitResponses;

/* The count is 0 if the frame has no valid responses. The velocity and the pressure may be missing in a pass
 * that does not renew them, because couple does not send them through a pipeline then. They are also
 * missing if there are many bodies: see fluid/condensed_response.h. */
UnitResponses unit_responses_view(const Domain *domain, const Frame *frame);
/* Allocates new responses in the frame, with zero loads and no heights. An earlier velocity and pressure of
 * the right shape are kept, as the solver's initial guess. */
UnitResponses unit_responses_renew(const Domain *domain, Frame *frame);
/* The same, for responses that have only their loads. */
UnitResponses unit_responses_renew_loads(const Domain *domain, Frame *frame);

#endif
