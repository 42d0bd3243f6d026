#include "remap/remap.h"

int main(int argc, char **argv)
{
    return stage_main(&remap_stage,
                      "Move the mesh to the frame's bodies and surface, and rebuild it when it has worn out.",
                      "couple tank.ini --predict | remap | post quality", argc, argv);
}
