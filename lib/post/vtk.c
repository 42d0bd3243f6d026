/* Writes VTK's XML format directly, with the arrays inline and uncompressed. */
#include "post/vtk.h"

#include "base/memory.h"
#include "base/vector.h"

#include <stdint.h>
#include <string.h>

/* VTK_BIQUADRATIC_QUAD and VTK_TRIQUADRATIC_HEXAHEDRON, and the nodes of fem/element.h in the order in which
 * VTK lists them. */
static const int CELL_TYPES[2] = {28, 29};
static const int NODE_ORDER[2][MOST_CELL_NODES] = {
    {0, 2, 8, 6, 1, 5, 7, 3, 4},
    {0, 2, 8, 6, 18, 20, 26, 24, 1, 5, 7, 3, 19, 23, 25, 21, 9, 11, 17, 15, 12, 14, 10, 16, 4, 22, 13}};

typedef struct {
    FILE *file;
    bool ascii;
} VtkWriter;

/* Encodes a 64-bit count of the bytes followed by the bytes themselves, as VTK expects. */
static void write_base64(FILE *file, const void *data, uint64_t size)
{
    static const char DIGITS[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    const size_t total = sizeof size + size;
    unsigned char *bytes = NEW(unsigned char, total + 2);
    memcpy(bytes, &size, sizeof size);
    memcpy(bytes + sizeof size, data, size);
    for (size_t at = 0; at < total; at += 3) {
        const int bits = bytes[at] << 16 | bytes[at + 1] << 8 | bytes[at + 2];
        for (size_t k = 0; k < 4; k++)
            putc_unlocked(at + k > total ? '=' : DIGITS[bits >> (18 - 6 * k) & 63], file);
    }
    fputc('\n', file);
    free(bytes);
}

static void write_array(VtkWriter writer, const char *name, ArrayType type, long count, int width,
                        const void *data)
{
    const bool real = type == ARRAY_REAL;
    fprintf(writer.file,
            "<DataArray type=\"%s\" Name=\"%s\" NumberOfComponents=\"%d\" NumberOfTuples=\"%ld\" "
            "format=\"%s\">\n",
            real ? "Float64" : "Int32", name, width, count, writer.ascii ? "ascii" : "binary");
    if (!writer.ascii)
        write_base64(writer.file, data, (uint64_t)(count * width) * (real ? sizeof(double) : sizeof(int)));
    for (long i = 0; writer.ascii && i < count * width; i++)
        fprintf(writer.file, "%.17g%c", real ? ((const double *)data)[i] : ((const int *)data)[i],
                (i + 1) % width ? ' ' : '\n');
    fputs("</DataArray>\n", writer.file);
}

static void write_cells(VtkWriter writer, const Mesh *mesh)
{
    const int nodes = element_nodes(mesh->dim);
    const long count = mesh->cell_count;
    int *numbers = NEW(int, count *nodes);
    fputs("<Cells>\n", writer.file);
    for (long i = 0; i < count * nodes; i++)
        numbers[i] = mesh_cell(mesh, (int)(i / nodes))[NODE_ORDER[mesh->dim == 3][i % nodes]];
    write_array(writer, "connectivity", ARRAY_INTEGER, count * nodes, 1, numbers);
    for (int cell = 0; cell < count; cell++)
        numbers[cell] = (cell + 1) * nodes;
    write_array(writer, "offsets", ARRAY_INTEGER, count, 1, numbers);
    for (int cell = 0; cell < count; cell++)
        numbers[cell] = CELL_TYPES[mesh->dim == 3];
    write_array(writer, "types", ARRAY_INTEGER, count, 1, numbers);
    fputs("</Cells>\n", writer.file);
    free(numbers);
}

void vtk_write(FILE *file, const Mesh *mesh, double time, const NodalField *fields, int count, bool ascii)
{
    const VtkWriter writer = {file, ascii};
    fputs("<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" "
          "byte_order=\"LittleEndian\" header_type=\"UInt64\">\n<UnstructuredGrid>\n<FieldData>\n",
          file);
    write_array(writer, "TimeValue", ARRAY_REAL, 1, 1, &time);
    fprintf(file, "</FieldData>\n<Piece NumberOfPoints=\"%d\" NumberOfCells=\"%d\">\n<Points>\n",
            mesh->node_count, mesh->cell_count);
    double *points = NEW(double, 3L * mesh->node_count);
    for (int node = 0; node < mesh->node_count; node++)
        vector_pad(mesh->dim, mesh_node(mesh, node), points + 3L * node);
    write_array(writer, "points", ARRAY_REAL, mesh->node_count, 3, points);
    free(points);
    fputs("</Points>\n", file);
    write_cells(writer, mesh);
    fputs("<PointData>\n", file);
    for (int i = 0; i < count; i++)
        write_array(writer, fields[i].name, ARRAY_REAL, mesh->node_count, fields[i].width, fields[i].values);
    fputs("</PointData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n", file);
}
