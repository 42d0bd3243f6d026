/* The stage that advances the rigid bodies. body/dynamics.h states their equations of motion, and
 * body/equations.h the form in which one pass solves them. */
#ifndef FLOTSAM_BODY_BODYSTEP_H
#define FLOTSAM_BODY_BODYSTEP_H

#include "domain/stage.h"

/* Sets body.velocity and body.pose from the fluid's load, and corrects body.load for the change in them. */
extern const Stage bodystep_stage;

#endif
