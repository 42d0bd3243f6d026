/* bodystep: the stage that integrates the rigid bodies' equations of motion, as a filter on frames. */
#include "body/bodystep.h"

int main(int argc, char **argv)
{
    return stage_main(
        &bodystep_stage, "Advance each frame's rigid bodies under the forces and torques on them.",
        "couple tank.ini --predict | remap | assemble | fluidstep | bodystep | post dump", argc, argv);
}
