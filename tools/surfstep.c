/* surfstep: the stage that advances the free surface by the kinematic condition, as a filter on frames. */
#include "surface/surfstep.h"

int main(int argc, char **argv)
{
    return stage_main(&surfstep_stage, "Advance the height of each frame's free surface with the flow.",
                      "couple slosh.ini --predict | remap | assemble | fluidstep | surfstep | post surface",
                      argc, argv);
}
