/* fluidstep: the stage that solves the assembled system for the velocity and the pressure, as a filter on
 * frames. */
#include "fluid/fluidstep.h"

int main(int argc, char **argv)
{
    return stage_main(
        &fluidstep_stage, "Solve each frame's linear system for the flow, and find the loads on the bodies.",
        "couple tank.ini --predict | remap | assemble | fluidstep | post probe --at 0.3,0", argc, argv);
}
