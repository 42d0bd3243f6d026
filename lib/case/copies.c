/* Expands a section into its copies, and reads and writes `places`. That key lists each copy's x, y and angle
 * in 2D, and its x, y, z and rotation vector in 3D. */
#include "case/copies.h"

#include "base/memory.h"
#include "base/text.h"
#include "case/syntax.h"
#include "case/value.h"

#include <string.h>

static bool check_single_body(const Section *section, Error *error)
{
    static const char *const message = "it places the copies of a body; add count, or remove it";
    return section_refuse_key(section, "seed", message, error) &&
           section_refuse_key(section, "within", message, error) &&
           section_refuse_key(section, "places", message, error);
}

static bool check_names_are_free(const Document *document, const Section *section, int count, Error *error)
{
    const size_t length = strlen(section->name);
    for (const Section *other = document->sections; other < document->sections + document->section_count;
         other++) {
        if ((other->kind != SECTION_BODY && other->kind != SECTION_BOUNDARY) ||
            strncmp(other->name, section->name, length) != 0 || other->name[length] < '1' ||
            other->name[length] > '9')
            continue;
        char *end = NULL;
        if (strtol(other->name + length, &end, 10) <= count && !*end)
            return fail_input(
                error, "the copies are named %s1 to %s%d, but [%s] already has the name %s; rename one",
                section->name, section->name, count, other->title, other->name);
    }
    return true;
}

static bool read_count(const Document *document, const Section *section, const Parameters *parameters,
                       int room, int *count, Error *error)
{
    Entry *entry = section_find(section, "count");
    BodySection body = {0};
    if (!value_read(key_find(SECTION_BODY, "count"), section, entry, parameters, &body, error))
        return false;
    *count = body.count;
    if (body.count > room)
        note_input(error, "a case may have at most %d copies in all; ask for fewer", MOST_COPIES);
    else if (!section_find(section, "shape"))
        note_input(error, "only a body with a shape can be copied; give one, such as shape = circle(0.5)");
    else if (check_names_are_free(document, section, body.count, error))
        return section_refuse_key(
            section, "centre",
            "the copies that count makes are placed at random; remove centre, and to confine "
            "them give within = x0, x1, y0, y1",
            error);
    return fail_at(error, section, entry);
}

/* Sets the key to the next `count` items of a list, and advances past them. */
static bool put_items(Section *copy, const char *key, const char **list, int count, const char *origin,
                      Error *error)
{
    const char *start = *list;
    for (int k = 0; k < count; k++) {
        *list += strcspn(*list, ",");
        *list += **list == ',';
    }
    char *value = text_format("%.*s", (int)(*list - start) - (**list != '\0'), start);
    const bool ok = section_put(copy, key, value, origin, error);
    free(value);
    return ok;
}

static bool expand_section(Document *document, int index, int count, Error *error)
{
    Section *section = &document->sections[index];
    Entry *places = section_find(section, "places");
    if (!places) {
        document_replicate(document, index, count);
        return true;
    }
    int items = 1;
    for (const char *letter = places->value; *letter; letter++)
        items += *letter == ',';
    if (items != 3 * count && items != 6 * count) {
        note_input(error,
                   "it has %d numbers, but %d copies need x, y and an angle each, or in 3D six numbers each; "
                   "remove it to have them placed at random",
                   items, count);
        return fail_at(error, section, places);
    }
    char *list = text_format("%s", places->value), *origin = text_format("%s", places->origin);
    section_remove(section, places);
    document_replicate(document, index, count);
    const bool plane = items == 3 * count;
    const char *rest = list;
    bool ok = true;
    for (Section *copy = document->sections + index; ok && copy < document->sections + index + count; copy++)
        ok = put_items(copy, "centre", &rest, plane ? 2 : 3, origin, error) &&
             put_items(copy, "angle", &rest, plane ? 1 : 3, origin, error);
    free(list);
    free(origin);
    return ok;
}

bool copies_expand(Document *document, const Parameters *parameters, Error *error)
{
    int room = MOST_COPIES;
    for (int index = 0, count = 1; index < document->section_count; index += count) {
        const Section *section = &document->sections[index];
        count = 1;
        if (section->kind != SECTION_BODY)
            continue;
        if (!section_find(section, "count")) {
            if (!check_single_body(section, error))
                return false;
            continue;
        }
        if (!read_count(document, section, parameters, room, &count, error) ||
            !expand_section(document, index, count, error))
            return false;
        room -= count;
    }
    return true;
}

static void append_rounded(Text *list, int count, double *values)
{
    for (int i = 0; i < count; i++) {
        text_append(list, "%s", list->data ? ", " : "");
        const size_t start = list->length;
        text_append(list, "%.12g", values[i]);
        values[i] = strtod(list->data + start, NULL);
    }
}

bool copies_record_places(Case *setup, int first, int dim, Error *error)
{
    BodySection *copies = setup->bodies + first;
    Text list = {0};
    for (BodySection *copy = copies; copy < copies + copies->count; copy++) {
        copy->has_centre = true;
        append_rounded(&list, dim, copy->centre);
        append_rounded(&list, dim == 2 ? 1 : 3, copy->angle + (dim == 2 ? 2 : 0));
    }
    char *name = text_format("%.*s", (int)strlen(copies->name) - 1, copies->name);
    Document document = {0};
    const bool ok = syntax_read(&document, setup->text, setup->name, false, error) &&
                    section_put(document_find(&document, SECTION_BODY, name), "places", list.data, "", error);
    if (ok) {
        free(setup->text);
        setup->text = syntax_write(&document);
    }
    document_clear(&document);
    free(name);
    free(list.data);
    return ok;
}
