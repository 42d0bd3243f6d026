/* post export: writes a run's cells and nodal fields for Gmsh (.msh) or ParaView (.vtu, and a .pvd that lists
 * them). */
#include "base/memory.h"
#include "base/output.h"
#include "base/path.h"
#include "base/text.h"
#include "base/vector.h"
#include "domain/rheology.h"
#include "post/escape.h"
#include "post/numbers.h"
#include "post/post.h"
#include "post/run.h"
#include "post/snapshot.h"
#include "post/vtk.h"
#include "rawmesh/msh_write.h"

#include <errno.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>

enum { FLOW_FIELDS = 4, MOST_FIELDS = 8 };

typedef struct {
    const char *path; /* NULL for standard output */
    char *stem;       /* the path without its extension */
    bool vtk, ascii;
    bool numbered;     /* each frame has a file of its own, in a folder named after the stem */
    Output collection; /* the .pvd file, if one was asked for */
    Snapshot snapshot;
    int count; /* of frames written */
} Export;

/* Returns how many fields there are: none for a bare mesh. The caller frees their values. */
static int gather_fields(const Snapshot *snapshot, NodalField fields[MOST_FIELDS])
{
    const Mesh *mesh = &snapshot->mesh;
    if (!snapshot->velocity)
        return 0;
    double *velocity = NEW(double, 3L * mesh->node_count);
    for (long node = 0; node < mesh->node_count; node++)
        vector_pad(mesh->dim, snapshot->velocity + node * mesh->dim, velocity + 3 * node);
    fields[0] = (NodalField){"velocity", 3, velocity};
    fields[1] = (NodalField){"pressure", 1, snapshot_at_nodes(snapshot, FIELD_PRESSURE)};
    fields[2] = (NodalField){"dynamic_pressure", 1, snapshot_at_nodes(snapshot, FIELD_DYNAMIC)};
    fields[3] = (NodalField){"vorticity", 1, snapshot_at_nodes(snapshot, FIELD_VORTICITY)};
    if (!snapshot->domain.setup || !viscosity_varies(&snapshot->domain.setup->fluid))
        return FLOW_FIELDS;
    fields[4] = (NodalField){"rate", 1, snapshot_at_nodes(snapshot, FIELD_RATE)};
    fields[5] = (NodalField){"viscosity", 1, snapshot_at_nodes(snapshot, FIELD_VISCOSITY)};
    fields[6] = (NodalField){"stress", 1, snapshot_at_nodes(snapshot, FIELD_STRESS)};
    fields[7] = (NodalField){"yielded", 1, snapshot_at_nodes(snapshot, FIELD_YIELDED)};
    return MOST_FIELDS;
}

static void write_node_data(FILE *file, const Snapshot *snapshot, const NodalField *field)
{
    fprintf(file, "$NodeData\n1\n\"%s\"\n1\n%s\n3\n0\n%d\n%d\n", field->name,
            shortest_decimal(snapshot->time).text, field->width, snapshot->mesh.node_count);
    for (long node = 0; node < snapshot->mesh.node_count; node++) {
        fprintf(file, "%ld", node + 1);
        for (int i = 0; i < field->width; i++)
            fprintf(file, " %.17g", field->values[node * field->width + i]);
        fputc('\n', file);
    }
    fputs("$EndNodeData\n", file);
}

static bool write_file(const Export *export, const char *path, const Snapshot *snapshot, Error *error)
{
    Output output = {0};
    if (!output_open(&output, path, false, error))
        return false;
    NodalField fields[MOST_FIELDS];
    const int count = gather_fields(snapshot, fields);
    if (export->vtk)
        vtk_write(output.file, &snapshot->mesh, snapshot->time, fields, count, export->ascii);
    else
        msh_write(output.file, &snapshot->mesh);
    for (int i = 0; i < count; i++) {
        if (!export->vtk)
            write_node_data(output.file, snapshot, &fields[i]);
        free(fields[i].values);
    }
    return output_close(&output, true, error);
}

static bool write_numbered(Export *export, const Snapshot *snapshot, Error *error)
{
    const char *extension = export->vtk ? "vtu" : "msh", *slash = strrchr(export->stem, '/');
    char *folder = text_format("%s-%s", export->stem, extension);
    char *path = text_format("%s/%06d.%s", folder, export->count, extension);
    const bool ok = (mkdir(folder, 0777) == 0 || errno == EEXIST ||
                     fail_input(error, "cannot make the folder %s: %s", folder, strerror(errno))) &&
                    write_file(export, path, snapshot, error);
    if (ok && export->collection.file) {
        fprintf(export->collection.file, "<DataSet timestep=\"%s\" file=\"",
                shortest_decimal(snapshot->time).text);
        markup_write(export->collection.file, path + (slash ? slash + 1 - export->stem : 0));
        fputs("\"/>\n", export->collection.file);
    }
    free(folder);
    free(path);
    return ok;
}

static bool write_frame(Export *export, const Run *run, const Frame *frame, Error *error)
{
    if (!snapshot_load(&export->snapshot, frame, error))
        return fail_within(error, "%s", run->reader.name);
    const bool ok = export->numbered ? write_numbered(export, &export->snapshot, error)
                                     : write_file(export, export->path, &export->snapshot, error);
    export->count++;
    return ok;
}

/* Writes the first of each `every` selected frames, and always the last. */
static bool write_frames(Export *export, Run *run, Selection selection, int every, Error *error)
{
    Frame skipped = {0};
    bool ok = true;
    while (ok && run_next_selected(run, selection)) {
        frame_clear(&skipped);
        if ((run->selected_count - 1) % every == 0) {
            ok = write_frame(export, run, &run->frame, error);
        } else {
            skipped = run->frame;
            run->frame = (Frame){0};
        }
    }
    ok = ok && (!skipped.count || write_frame(export, run, &skipped, error));
    frame_clear(&skipped);
    return ok && run_require_stored(run, export->count, error);
}

bool post_export(const Arguments *arguments, Error *error)
{
    const char *path = arguments_value(arguments, "output");
    const bool collection = path_has_extension(path, "pvd"), named = !path_is_standard(path);
    Export export = {.path = path,
                     .vtk = collection || path_has_extension(path, "vtu"),
                     .ascii = arguments_count(arguments, "ascii") > 0};
    Selection selection;
    int every = 1;
    if (!selection_parse(arguments, &selection, error) ||
        !option_count(arguments, "every", 1, INT_MAX, &every, error))
        return false;
    if (named && !export.vtk && !path_has_extension(path, "msh"))
        return fail_input(error, "%s: the name must end in .msh for Gmsh, or .pvd or .vtu for ParaView",
                          path);
    selection.all |= (collection || every > 1) && isinf(selection.time);
    export.numbered = collection || selection.all;
    if (export.numbered && !named)
        return fail_input(error,
                          "several frames need a name for their files: give -o NAME.pvd or -o NAME.msh");
    export.stem = text_format("%.*s", named ? (int)(strrchr(path, '.') - path) : 0, named ? path : "");
    Run run = {.takes_mesh = true};
    bool ok = run_open(&run, arguments_operand(arguments, 0), error) &&
              (!collection || output_open(&export.collection, path, false, error));
    if (ok && collection)
        fputs("<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n",
              export.collection.file);
    ok = ok && write_frames(&export, &run, selection, every, error);
    if (ok && collection)
        fputs("</Collection>\n</VTKFile>\n", export.collection.file);
    snapshot_clear(&export.snapshot);
    free(export.stem);
    return run_close(&run, output_close(&export.collection, ok, error), error);
}
