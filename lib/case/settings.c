/* Finds the parameter or section that each setting means, adding a section if necessary, and removes the
 * file's keys that the setting stands in for. */
#include "case/settings.h"

#include "base/memory.h"
#include "base/text.h"
#include "case/keys.h"
#include "case/syntax.h"

#include <string.h>

#define ORIGIN "--set"

typedef struct {
    Document *document;
    const char *const *settings;
    int count;
} Settings;

/* An exact match is preferred to one in another letter case. */
static Section *find_by_name(const Document *document, const char *name)
{
    for (int exact = 1; exact >= 0; exact--)
        for (int i = 0; i < document->section_count; i++)
            if ((exact ? strcmp : strcasecmp)(document->sections[i].name, name) == 0)
                return &document->sections[i];
    return NULL;
}

static const char *nearest_section(const Document *document, const char *name)
{
    const char **names = NEW(const char *, document->section_count + SECTION_KINDS);
    int count = 0;
    for (int i = 0; i < document->section_count; i++)
        names[count++] = document->sections[i].name;
    for (int kind = 0; kind < SECTION_KINDS; kind++)
        if (!section_kind_is_named((SectionKind)kind))
            names[count++] = section_kind_names[kind];
    const char *nearest = names[text_nearest(name, names, count)];
    free((void *)names);
    return nearest;
}

static bool is_misspelling(const char *name, const char *other)
{
    return strlen(name) > 3 && text_distance(name, other) <= 2;
}

/* Whether some setting gives NAME.KEY. */
static bool is_set(const Settings *all, const char *name, const char *key)
{
    char *start = text_format("%s.%s=", name, key);
    bool found = false;
    for (int i = 0; i < all->count; i++)
        found |= strncasecmp(all->settings[i], start, strlen(start)) == 0;
    free(start);
    return found;
}

/* Adds a section for a name that the file lacks: a body if any setting gives it a key that only bodies have,
 * and otherwise a boundary. A name that looks like a misspelling is refused, unless it is given a shape or a
 * type. */
static Section *add_by_name(const Settings *all, const char *name, const char *key, Error *error)
{
    bool is_body = false;
    for (const Key *body_key = keys_of(SECTION_BODY); body_key->name; body_key++)
        is_body |= !key_find(SECTION_BOUNDARY, body_key->name) && is_set(all, name, body_key->name);
    const SectionKind kind = is_body ? SECTION_BODY : SECTION_BOUNDARY;
    const char *nearest = nearest_section(all->document, name);
    const bool is_deliberate = is_set(all, name, "shape") || is_set(all, name, "type");
    if (is_deliberate || (key_find(kind, key) && !is_misspelling(name, nearest)))
        return document_open(all->document, kind, name, ORIGIN, error);
    note_input(error,
               "the case has no section, body or boundary '%s'; did you mean '%s'? To add one, write "
               "'%s %s.%s=...'",
               name, nearest, section_kind_names[kind], name, key);
    return NULL;
}

/* Finds or adds the section that a name such as "fluid", "disc" or "body disc" means. */
static Section *find_section(const Settings *all, char *name, const char *key, Error *error)
{
    const SectionKind kind = section_kind(name);
    Section *section = find_by_name(all->document, name);
    /* The kinds after SECTION_OUTPUT are newer than the first release, in which a body or a side could have
     * such a name. It keeps its own keys. */
    const bool named_first = section && kind > SECTION_OUTPUT && key_find(section->kind, key);
    if (kind != SECTION_KINDS && !section_kind_is_named(kind) && !named_first &&
        (!section || key_find(kind, key)))
        return document_open(all->document, kind, "", ORIGIN, error);
    if (section)
        return section;
    for (SectionKind named = SECTION_BOUNDARY; named < SECTION_KINDS; named++) {
        const size_t length = strlen(section_kind_names[named]);
        if (section_kind_is_named(named) && strncasecmp(name, section_kind_names[named], length) == 0 &&
            name[length] && strchr(" .", name[length]))
            return document_open(all->document, named, syntax_unquote(name + length + 1), ORIGIN, error);
    }
    return add_by_name(all, name, key, error);
}

/* Sets the key, or removes it if the value is empty. */
static bool put(Section *section, const char *key, const char *value, Error *error)
{
    Entry *entry = *value ? section_put(section, key, value, ORIGIN, error) : section_find(section, key);
    if (entry && *value)
        entry->from_set = true;
    else if (entry)
        section_remove(section, entry);
    return entry || !*value;
}

/* Handles NAME=VALUE. If the value is empty and no parameter has that name, a section of that name is
 * removed. */
static bool set_parameter(Document *document, const char *name, const char *value, Error *error)
{
    Section *section = document_find(document, SECTION_PARAMETERS, "");
    const int count = section ? section->entry_count : 0;
    const char **names = NEW(const char *, count);
    for (int i = 0; i < count; i++)
        names[i] = section->entries[i].key;
    const char *nearest = count ? names[text_nearest(name, names, count)] : NULL;
    free((void *)names);
    if (nearest && strcasecmp(nearest, name) == 0)
        return put(section, section_find(section, name) ? name : nearest, value, error);
    section = find_by_name(document, name);
    if (section && !*value) {
        document_remove(document, section);
        return true;
    }
    for (int i = 0; i < document->section_count; i++)
        if (section_find(&document->sections[i], name))
            return fail_input(error, "the case has no parameter '%s'; did you mean '%s.%s'?", name,
                              document->sections[i].name, name);
    if (nearest)
        return fail_input(error, "the case has no parameter '%s'; did you mean '%s'?", name, nearest);
    return fail_input(error, "the case has no [parameters]; a key is set as SECTION.KEY=VALUE");
}

/* Whether setting `key` removes the file's key `other`: either the table says so, or `key` gives a boundary a
 * type to which `other` does not belong. */
static bool is_replaced(const Key *key, const char *value, const Key *other)
{
    for (int i = 0; key->replaces[i]; i++)
        if (strcmp(key->replaces[i], other->name) == 0)
            return true;
    int type = 0;
    Error ignored;
    return other->types && strcmp(key->name, "type") == 0 &&
           key_choose(key->choices, value, &type, &ignored) && !(other->types >> type & 1U);
}

static bool is_surface(const Section *section)
{
    const Entry *type = section_find(section, "type");
    if (type)
        return strcasecmp(type->value, "surface") == 0;
    return section_find(section, "tension") || section_find(section, "height");
}

/* A surface's contact angle is not a wall's, so it is removed when the surface is given another type. */
static void remove_angle_of_surface(Section *section, const char *new_type)
{
    Entry *angle = section_find(section, "contact_angle");
    if (angle && !angle->from_set && is_surface(section) && strcasecmp(new_type, "surface") != 0)
        section_remove(section, angle);
}

static bool set_key(Section *section, const char *name, const char *value, Error *error)
{
    if (section->kind == SECTION_PARAMETERS)
        return put(section, name, value, error);
    const Key *key = key_require(section->kind, name, error);
    if (!key)
        return false;
    if (*value && strcmp(key->name, "type") == 0)
        remove_angle_of_surface(section, value);
    for (const Key *other = keys_of(section->kind); *value && other->name; other++) {
        Entry *entry = section_find(section, other->name);
        if (entry && !entry->from_set && is_replaced(key, value, other))
            section_remove(section, entry);
    }
    return put(section, name, value, error);
}

static bool apply(const Settings *all, char *setting, Error *error)
{
    char *equals = *setting ? strchr(setting + 1, '=') : NULL;
    if (!equals)
        return fail_input(error, "write NAME=VALUE or SECTION.KEY=VALUE");
    *equals = '\0';
    const char *value = syntax_unquote(equals + 1);
    char *dot = strrchr(setting, '.');
    if (!dot)
        return set_parameter(all->document, syntax_unquote(setting), value, error);
    *dot = '\0';
    const char *key = syntax_unquote(dot + 1);
    Section *section = find_section(all, syntax_unquote(setting), key, error);
    return section && set_key(section, key, value, error);
}

bool settings_apply(Document *document, const char *const *settings, int count, Error *error)
{
    const Settings all = {document, settings, count};
    for (int i = 0; i < count; i++) {
        char *copy = text_format("%s", settings[i]);
        const bool ok = apply(&all, copy, error);
        free(copy);
        if (!ok)
            return fail_within(error, ORIGIN " %.80s", settings[i]);
    }
    return true;
}
