/* Fuzzes the reader of Gmsh's .msh files. Any input must either be refused with a message, or give a mesh
 * that mesh_view accepts. */
#include "meshing/meshing.h"

#include "fuzz.h"

#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const char *bytes, size_t size)
{
    const int file = memfd_create("a.msh", 0);
    REQUIRE(file >= 0 && write(file, bytes, size) == (ssize_t)size);
    char path[32];
    snprintf(path, sizeof path, "/proc/self/fd/%d", file);
    Error error = {0};
    Case *setup = case_parse("[body hole]\nfree = none\n", &error);
    Frame frame = {0};
    Mesh mesh;
    REQUIRE(setup);
    REQUIRE(meshing_read(setup, path, &frame, &error) ? mesh_view(&mesh, &frame, &error) : error.message[0]);
    frame_clear(&frame);
    case_free(setup);
    close(file);
    return 0;
}
