/* The modes: how the fluid and the loads answer to a unit velocity in each of the bodies' free directions.
 * They only steer a step's passes, so they serve for many steps. Remove body.response to have them renewed.
 */
#ifndef FLOTSAM_DOMAIN_UNIT_RESPONSE_H
#define FLOTSAM_DOMAIN_UNIT_RESPONSE_H

#include "domain/domain.h"

/* A view of a frame. */
typedef struct {
    int count;
    int *directions;  /* [count]: 6 body + direction */
    double *loads;    /* [count][body_count][6] */
    double *velocity; /* [count][node_count][dim] */
    double *pressure; /* [count][cell_count][1 + dim] */
    double *heights;  /* [count][surface_count], once surfstep has added them; else NULL */
} UnitResponses;

/* The count is 0 if the frame lacks the response. A pass that does not renew them may lack the flows. */
UnitResponses unit_responses_view(const Domain *domain, const Frame *frame);
/* Makes room for them, with a zero response. Older flows are kept, as first guesses. */
UnitResponses unit_responses_renew(const Domain *domain, Frame *frame);

#endif
