/* Keeps sections and keys in the order in which they were given. Refuses any name or value that could not be
 * written as INI text and read back, because a frame carries its case as such text. */
#include "case/document.h"

#include "base/memory.h"
#include "base/text.h"

#include <string.h>
#include <strings.h>

const char *const section_kind_names[SECTION_KINDS] = {"parameters", "mesh",   "fluid",  "boundary", "body",
                                                       "time",       "method", "output", "gas",      "line",
                                                       "joint",      "table",  "gauge",  "frame"};

SectionKind section_kind(const char *name)
{
    int kind = 0;
    while (kind < SECTION_KINDS && strcasecmp(name, section_kind_names[kind]) != 0)
        kind++;
    return (SectionKind)kind;
}

bool section_kind_is_named(SectionKind kind)
{
    return kind == SECTION_BOUNDARY || kind == SECTION_BODY || kind == SECTION_LINE ||
           kind == SECTION_JOINT || kind == SECTION_TABLE || kind == SECTION_GAUGE;
}

static void entry_clear(Entry *entry)
{
    free(entry->key);
    free(entry->value);
    free(entry->origin);
}

static void section_clear(Section *section)
{
    for (int i = 0; i < section->entry_count; i++)
        entry_clear(&section->entries[i]);
    free(section->entries);
    free(section->name);
    free(section->title);
    free(section->origin);
}

void document_clear(Document *document)
{
    for (int i = 0; i < document->section_count; i++)
        section_clear(&document->sections[i]);
    free(document->sections);
    *document = (Document){0};
}

Section *document_find(const Document *document, SectionKind kind, const char *name)
{
    for (int i = 0; i < document->section_count; i++) {
        Section *section = &document->sections[i];
        if (section->kind == kind && (!section_kind_is_named(kind) || strcmp(section->name, name) == 0))
            return section;
    }
    return NULL;
}

static bool has_control_character(const char *text)
{
    for (; *text; text++)
        if ((unsigned char)*text < ' ' && *text != '\t')
            return true;
    return false;
}

/* Refuses a name that could not be written in a heading and read back. */
static bool check_name(SectionKind kind, const char *name, Error *error)
{
    const char *noun = section_kind_names[kind];
    if (!*name)
        return fail_input(error, "a %s needs a name, as in [%s NAME]", noun, noun);
    if (strlen(name) > LONGEST_NAME)
        return fail_input(error, "a %s's name may be at most %d bytes long", noun, LONGEST_NAME);
    if (has_control_character(name) || strpbrk(name, "]\t") || (strchr(name, ',') && strchr(name, '"')))
        return fail_input(error,
                          "a %s's name cannot hold a control character, a ], or both a comma and a \"; "
                          "rename it",
                          noun);
    return true;
}

Section *document_open(Document *document, SectionKind kind, const char *name, const char *origin,
                       Error *error)
{
    Section *section = document_find(document, kind, name);
    if (section)
        return section;
    const bool named = section_kind_is_named(kind);
    if (named && !check_name(kind, name, error))
        return NULL;
    if (document->section_count == MOST_SECTIONS) {
        note_input(error, "a case may have at most %d sections", MOST_SECTIONS);
        return NULL;
    }
    document->sections = RESIZE(Section, document->sections, document->section_count + 1);
    section = &document->sections[document->section_count++];
    const char *noun = section_kind_names[kind];
    *section = (Section){.kind = kind,
                         .name = text_format("%s", named ? name : noun),
                         .title = named ? text_format("%s %s", noun, name) : text_format("%s", noun),
                         .origin = text_format("%s", origin)};
    return section;
}

static Section numbered_copy(const Section *section, int number)
{
    Section copy = {.kind = section->kind,
                    .name = text_format("%s%d", section->name, number),
                    .title = text_format("%s", section->title),
                    .origin = text_format("%s", section->origin),
                    .entry_count = section->entry_count,
                    .entries = COPY(Entry, section->entries, section->entry_count)};
    for (Entry *entry = copy.entries; entry < copy.entries + copy.entry_count; entry++) {
        entry->key = text_format("%s", entry->key);
        entry->value = text_format("%s", entry->value);
        entry->origin = text_format("%s", entry->origin);
    }
    return copy;
}

void document_replicate(Document *document, int index, int count)
{
    Section original = document->sections[index];
    const size_t later = (size_t)(document->section_count - index - 1);
    document->section_count += count - 1;
    document->sections = RESIZE(Section, document->sections, document->section_count);
    memmove(document->sections + index + count, document->sections + index + 1, later * sizeof original);
    for (int k = 0; k < count; k++)
        document->sections[index + k] = numbered_copy(&original, k + 1);
    section_clear(&original);
}

void document_remove(Document *document, Section *section)
{
    section_clear(section);
    const Section *last = &document->sections[--document->section_count];
    memmove(section, section + 1, (size_t)(last - section) * sizeof *section);
}

Entry *section_find(const Section *section, const char *key)
{
    for (int i = 0; section && i < section->entry_count; i++) {
        Entry *entry = &section->entries[i];
        if ((section->kind == SECTION_PARAMETERS ? strcmp : strcasecmp)(entry->key, key) == 0)
            return entry;
    }
    return NULL;
}

Entry *section_put(Section *section, const char *key, const char *value, const char *origin, Error *error)
{
    if (has_control_character(value) || (strchr(value, '"') && strpbrk(value, "#;"))) {
        note_input(error, "%s cannot hold a control character, or a \" together with # or ;", key);
        return NULL;
    }
    Entry *entry = section_find(section, key);
    if (!entry && section->entry_count == MOST_ENTRIES) {
        note_input(error, "a section may have at most %d keys", MOST_ENTRIES);
        return NULL;
    }
    Entry fresh = {.key = text_format("%s", key),
                   .value = text_format("%s", value),
                   .origin = text_format("%s", origin)};
    for (char *letter = fresh.key; section->kind != SECTION_PARAMETERS && *letter; letter++)
        if (*letter >= 'A' && *letter <= 'Z')
            *letter = (char)(*letter - 'A' + 'a');
    if (entry) {
        entry_clear(entry);
    } else {
        section->entries = RESIZE(Entry, section->entries, section->entry_count + 1);
        entry = &section->entries[section->entry_count++];
    }
    *entry = fresh;
    return entry;
}

void section_remove(Section *section, Entry *entry)
{
    entry_clear(entry);
    const Entry *last = &section->entries[--section->entry_count];
    memmove(entry, entry + 1, (size_t)(last - entry) * sizeof *entry);
}

bool section_refuse_key(const Section *section, const char *key, const char *reason, Error *error)
{
    const Entry *entry = section_find(section, key);
    if (!entry)
        return true;
    note_input(error, "%s", reason);
    return fail_at(error, section, entry);
}
