/* meshgen: makes the mesh that a case describes, and writes it as a Gmsh .msh file. */
#include "base/memory.h"
#include "base/options.h"
#include "base/output.h"
#include "meshing/meshing.h"
#include "meshing/scatter.h"
#include "rawmesh/msh_write.h"

static Case *read_case(const Arguments *arguments, Error *error)
{
    const int count = arguments_count(arguments, "set");
    const char **settings = NEW(const char *, count);
    for (int i = 0; i < count; i++)
        settings[i] = arguments_nth(arguments, "set", i);
    Case *setup = case_read(arguments_operand(arguments, 0), settings, count, error);
    free(settings);
    return setup;
}

static bool run(const Arguments *arguments, Error *error)
{
    Case *setup = read_case(arguments, error);
    Frame frame = {0};
    Output output = {0};
    Mesh mesh;
    bool ok = setup && scatter_copies(setup, error) &&
              output_open(&output, arguments_value(arguments, "output"), false, error) &&
              meshing_make(setup, &frame, error) && mesh_view(&mesh, &frame, error);
    if (ok)
        msh_write(output.file, &mesh);
    ok = output_close(&output, ok, error);
    frame_clear(&frame);
    case_free(setup);
    return ok;
}

int main(int argc, char **argv)
{
    static const Option options[] = {
        {"set", 0, "NAME=VALUE",
         "override a parameter, or with SECTION.KEY=VALUE set a key; may be repeated"},
        {"output", 'o', "FILE", "write the mesh to FILE, not to standard output"},
        {0}};
    static const Command command = {
        .name = "meshgen",
        .operands = "CASE",
        .least = 1,
        .most = 1,
        .summary = "Make a case's mesh, and write it in Gmsh's format.",
        .details =
            "The mesh is of second-order quadrilaterals or hexahedra, with the case's bodies cut out.\n"
            "A .geo file is a program that Gmsh runs: use only those that you trust.\n",
        .example = "meshgen tank.ini > tank.msh\n"
                   "meshgen tank.ini --set mesh.refine=1 | couple tank.ini --mesh - > tank.flo",
        .options = options,
        .run = run};
    return command_main(&command, argc, argv);
}
