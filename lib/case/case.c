/* Takes a case through its steps: decode the bytes (encoding.h), parse the INI syntax into a Document
 * (syntax.h), apply --set (settings.h), read each key into its field (value.h), and check each section's keys
 * together (rules.h). */
#include "case/case.h"

#include "base/encoding.h"
#include "base/memory.h"
#include "base/path.h"
#include "base/text.h"
#include "case/contact_rules.h"
#include "case/copies.h"
#include "case/differences.h"
#include "case/dimension.h"
#include "case/link_rules.h"
#include "case/paths.h"
#include "case/rules.h"
#include "case/settings.h"
#include "case/surface_rules.h"
#include "case/syntax.h"
#include "case/tables.h"
#include "case/value.h"
#include "frame/stream.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

/* Allocates the boundaries and bodies, and sets every default that is not zero. Their names and origins are
 * borrowed from the document. */
static void set_defaults(Case *setup)
{
    const Document *document = setup->document;
    setup->mesh.axis = NO_AXIS;
    setup->time.steady = true;
    setup->method.time = SCHEME_AUTO;
    setup->method.penalty = 1e-6;
    setup->output_every = 1;
    setup->gas.gamma = 1.4;
    setup->gauges = NEW(GaugeSection, document->section_count);
    setup->boundaries = NEW(BoundarySection, document->section_count);
    setup->bodies = NEW(BodySection, document->section_count);
    for (int i = 0; i < document->section_count; i++) {
        const Section *section = &document->sections[i];
        setup->gauge_count += section->kind == SECTION_GAUGE;
        if (section->kind == SECTION_BOUNDARY)
            setup->boundaries[setup->boundary_count++] = (BoundarySection){.name = section->name,
                                                                           .origin = section->origin,
                                                                           .slip = INFINITY,
                                                                           .ramp = NAN,
                                                                           .peakedness = 3.3,
                                                                           .level = NAN,
                                                                           .contact_angle = M_PI / 2};
        if (section->kind == SECTION_BODY)
            setup->bodies[setup->body_count++] = (BodySection){.name = section->name,
                                                               .origin = section->origin,
                                                               .density = NAN,
                                                               .mass = NAN,
                                                               .inertia = {NAN, NAN, NAN},
                                                               .fluid_load = true,
                                                               .contact_angle = M_PI / 2,
                                                               .free = {true, true, true, true, true, true}};
    }
}

static bool read_parameters(const Section *section, Parameters *parameters, Error *error)
{
    static const Key number = {.kind = VALUE_NUMBER};
    for (int i = 0; section && i < section->entry_count; i++) {
        Entry *entry = &section->entries[i];
        if (!expression_check_parameter_name(entry->key, error))
            return fail_at(error, section, entry);
        if (!value_read(&number, section, entry, parameters, &parameters->values[i], error))
            return false;
        parameters->names[parameters->count++] = entry->key;
    }
    return true;
}

/* Keys are read in the order of their table, not of the file, so a preset is applied before the keys that
 * override it. */
static bool read_section(Case *setup, const Section *section, const Parameters *parameters, Error *error)
{
    for (int i = 0; i < section->entry_count; i++)
        if (!key_require(section->kind, section->entries[i].key, error))
            return fail_at(error, section, &section->entries[i]);
    void *fields = section_fields(setup, section);
    for (const Key *key = keys_of(section->kind); key->name; key++) {
        Entry *entry = section_find(section, key->name);
        if (entry && !value_read(key, section, entry, parameters, fields, error))
            return false;
    }
    return rules_finish_section(setup, section, error);
}

/* Tables come first, since every formula may use them. */
static bool read_tables(Case *setup, Parameters *parameters, Error *error)
{
    const Document *document = setup->document;
    for (const Section *section = document->sections; section < document->sections + document->section_count;
         section++)
        if (section->kind == SECTION_TABLE &&
            !(read_section(setup, section, parameters, error) &&
              tables_finish_section(setup, &setup->tables[setup->table_count++], section, error)))
            return false;
    parameters->tables = setup->tables;
    parameters->table_count = setup->table_count;
    return true;
}

static bool interpret(Case *setup, Error *error)
{
    const Document *document = setup->document;
    const char *names[MOST_ENTRIES];
    double values[MOST_ENTRIES];
    Parameters parameters = {.names = names, .values = values};
    setup->text = syntax_write(document);
    setup->tables = NEW(TableFunction, document->section_count);
    const bool expanded =
        read_tables(setup, &parameters, error) &&
        read_parameters(document_find(document, SECTION_PARAMETERS, ""), &parameters, error) &&
        copies_expand(setup->document, &parameters, error);
    set_defaults(setup);
    link_rules_allocate(setup);
    if (!expanded)
        return false;
    for (int i = 0; i < document->section_count; i++)
        if (document->sections[i].kind != SECTION_PARAMETERS && document->sections[i].kind != SECTION_TABLE &&
            !read_section(setup, &document->sections[i], &parameters, error))
            return false;
    if (!surface_rules_finish(setup, error) || !link_rules_finish(setup, error) ||
        !rules_check_frame(setup, error) || !rules_finish_current(setup, error) ||
        !contact_rules_finish(setup, error))
        return false;
    return !setup->mesh.box_dim || case_check_dimension(setup, setup->mesh.box_dim, error);
}

/* `path` is NULL for a case from a frame. Its messages then give no line numbers, which would not be those of
 * the user's file. */
static Case *case_new(const char *path, const char *text, const char *const *settings, int setting_count,
                      const char *stored, Error *error)
{
    Case *setup = NEW(Case, 1);
    const char *slash = path ? strrchr(path, '/') : NULL;
    setup->name = text_format("%s", slash ? slash + 1 : path ? path : "the run's case");
    setup->directory = slash  ? text_format("%.*s", (int)(slash - path), path)
                       : path ? text_format(".")
                              : NULL;
    setup->document = NEW(Document, 1);
    if (syntax_read(setup->document, text, setup->name, path != NULL, error) &&
        settings_apply(setup->document, settings, setting_count, error) &&
        (setup->document->section_count > 0 ||
         fail_input(error, "%s: it is empty; a case has sections such as [mesh] and [fluid]", setup->name)) &&
        surface_rules_add_section(setup->document, error) && tables_read_files(setup, stored, error) &&
        interpret(setup, error))
        return setup;
    case_free(setup);
    return NULL;
}

Case *case_parse(const char *text, Error *error)
{
    if (strlen(text) <= 2UL * LARGEST_CASE_FILE + LARGEST_TABLES)
        return case_new(NULL, text, NULL, 0, NULL, error);
    note_input(error, "the run's case is larger than any case file can be");
    return NULL;
}

static bool begins_with(const char *bytes, size_t size, const char *start)
{
    return size >= strlen(start) && memcmp(bytes, start, strlen(start)) == 0;
}

static Case *decode_case(const char *path, const char *bytes, size_t size, const char *const *settings,
                         int setting_count, const char *stored, Error *error)
{
    char *text = NULL;
    if (begins_with(bytes, size, FRAME_MAGIC))
        note_input(error, "this is a run, not a case; give the .ini file, or read the run with post");
    else if (begins_with(bytes, size, "$MeshFormat"))
        note_input(error, "this is a mesh, not a case; name it in a case, under [mesh], as file = ...");
    else if (size > LARGEST_CASE_FILE)
        note_input(error, "a case file may be at most %d bytes; is this the right file?", LARGEST_CASE_FILE);
    else if (!(text = encoding_to_utf8(bytes, size)))
        note_input(error, "this is not text; a case is an INI file, best saved as UTF-8");
    if (!text) {
        error_prefix(error, "%s", path);
        return NULL;
    }
    Case *setup = case_new(path, text, settings, setting_count, stored, error);
    free(text);
    return setup;
}

Case *case_from_bytes(const char *path, const char *bytes, size_t size, const char *const *settings,
                      int setting_count, Error *error)
{
    return decode_case(path, bytes, size, settings, setting_count, NULL, error);
}

Case *case_read(const char *path, const char *const *settings, int setting_count, Error *error)
{
    return case_read_again(path, settings, setting_count, NULL, error);
}

Case *case_read_again(const char *path, const char *const *settings, int setting_count, const char *stored,
                      Error *error)
{
    const bool piped = path_is_standard(path);
    const char *name = piped ? "standard input" : path;
    char *bytes = NEW(char, LARGEST_CASE_FILE + 1);
    FILE *file = piped ? stdin : fopen(path, "rb");
    const size_t size = file ? fread(bytes, 1, LARGEST_CASE_FILE + 1, file) : 0;
    Case *setup = NULL;
    if (!file || ferror(file))
        note_input(error, "%s: cannot read the case: %s", name, strerror(errno));
    else
        setup = decode_case(name, bytes, size, settings, setting_count, stored, error);
    if (file && !piped)
        fclose(file);
    free(bytes);
    return setup;
}

void case_free(Case *setup)
{
    if (!setup)
        return;
    for (int i = 0; setup->bodies && i < setup->document->section_count; i++) {
        const Section *section = &setup->document->sections[i];
        void *fields = section_fields(setup, section);
        for (const Key *key = keys_of(section->kind); key->name; key++)
            value_clear(key, fields);
    }
    contact_rules_clear(setup);
    for (int i = 0; i < setup->table_count; i++)
        table_function_clear(&setup->tables[i]);
    free(setup->tables);
    free(setup->gauges);
    document_clear(setup->document);
    free(setup->document);
    free(setup->boundaries);
    free(setup->bodies);
    free(setup->lines);
    free(setup->joints);
    free(setup->name);
    free(setup->directory);
    free(setup->text);
    free(setup);
}

bool case_check_dimension(const Case *setup, int dim, Error *error)
{
    for (int i = 0; i < setup->body_count; i++)
        if (!dimension_check_shape(setup, &setup->bodies[i], dim, error))
            return false;
    return surface_rules_check_dimension(setup, dim, error) &&
           link_rules_check_dimension(setup, dim, error) &&
           dimension_check_values(setup->document, dim, error);
}

bool case_check_runnable(const Case *setup, Error *error)
{
    const Section *method = document_find(setup->document, SECTION_METHOD, "");
    if (!tables_check_run(setup, error))
        return false;
    if (setup->fluid.viscosity == 0)
        return fail_input(error, "%s: there is no [fluid]; give one, with density and viscosity, or reynolds",
                          setup->name);
    return surface_rules_check_run(setup, error) && link_rules_check_run(setup, error) &&
           (!method || rules_check_method(setup, method, error));
}

/* The cases' texts are parsed again and compared, because the text is all that a stored run keeps. */
char *case_differences(const Case *before, const Case *now)
{
    Document old = {0}, new = {0};
    Error error;
    const bool parsed = syntax_read(&old, before->text, before->name, false, &error) &&
                        syntax_read(&new, now->text, now->name, false, &error);
    char *differences = parsed ? differences_describe(&old, &new) : text_format("%s", error.message);
    for (int i = 0; !differences && i < now->gauge_count && i < before->gauge_count; i++)
        if (strcmp(before->gauges[i].name, now->gauges[i].name) != 0)
            differences = text_format("the gauges are in another order");
    for (int i = 0; !differences && i < now->body_count && i < before->body_count; i++)
        if (strcmp(before->bodies[i].name, now->bodies[i].name) != 0)
            differences = text_format("the bodies are in another order");
    if (!differences && !link_rules_same_order(before, now))
        differences = text_format("the lines or the joints are in another order");
    document_clear(&old);
    document_clear(&new);
    return differences;
}

char *case_path(const Case *setup, const char *path)
{
    const Entry *file = section_find(document_find(setup->document, SECTION_MESH, ""), "file");
    return path_in_case(setup, path, file && file->from_set);
}
