/* assemble: the stage that forms the linearised Navier-Stokes equations of a step, as a filter on frames. */
#include "fluid/assemble.h"

int main(int argc, char **argv)
{
    return stage_main(&assemble_stage, "Assemble the linearised flow equations, and add them to each frame.",
                      "couple tank.ini --predict | remap | assemble | post dump", argc, argv);
}
