#include "surface/surface.h"

int main(int argc, char **argv)
{
    return stage_main(&surfstep_stage, "Advance each frame's surface height with its flow.",
                      "couple slosh.ini --predict | remap | assemble | fluidstep | surfstep | post surface",
                      argc, argv);
}
