#include "body/body.h"

int main(int argc, char **argv)
{
    return stage_main(&bodystep_stage, "Advance each frame's bodies under their loads.",
                      "couple tank.ini --predict | remap | assemble | fluidstep | bodystep | post dump", argc,
                      argv);
}
