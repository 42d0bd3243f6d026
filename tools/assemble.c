#include "fluid/fluid.h"

int main(int argc, char **argv)
{
    return stage_main(&assemble_stage, "Add the step's linear system to each frame.",
                      "couple tank.ini --predict | remap | assemble | post dump", argc, argv);
}
