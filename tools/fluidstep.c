#include "fluid/fluid.h"

int main(int argc, char **argv)
{
    return stage_main(
        &fluidstep_stage, "Solve each frame's system for the flow, and for the loads on the bodies.",
        "couple tank.ini --predict | remap | assemble | fluidstep | post probe --at 0.3,0", argc, argv);
}
