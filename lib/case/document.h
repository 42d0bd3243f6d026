/* A case file's sections and keys as text, before any has a meaning. A Document owns all that it points to.
 */
#ifndef FLOTSAM_CASE_DOCUMENT_H
#define FLOTSAM_CASE_DOCUMENT_H

#include "base/error.h"

enum { MOST_SECTIONS = 1000, MOST_ENTRIES = 1000, LONGEST_NAME = 128 };

typedef enum {
    SECTION_PARAMETERS,
    SECTION_MESH,
    SECTION_FLUID,
    SECTION_BOUNDARY,
    SECTION_BODY,
    SECTION_TIME,
    SECTION_METHOD,
    SECTION_OUTPUT,
    SECTION_KINDS
} SectionKind;

extern const char *const section_kind_names[SECTION_KINDS];

typedef struct {
    char *key, *value;
    char *origin;   /* "tank.ini:15", or "--set" */
    bool from_set;  /* it was given on the command line */
    int components; /* how many the value has, once it has been read */
} Entry;

/* [boundary left, right] is two of these, and two headings of one name are one. */
typedef struct {
    SectionKind kind;
    char *name;  /* a body's or a boundary's own, else the kind's */
    char *title; /* "body disc" */
    char *origin;
    int entry_count;
    Entry *entries;
} Section;

/* Start from {0}. */
typedef struct Document {
    int section_count;
    Section *sections;
} Document;

void document_clear(Document *document);

/* The kind of that name in any letter case, or SECTION_KINDS. */
SectionKind section_kind(const char *name);
bool section_kind_is_named(SectionKind kind);

/* NULL if there is none. `name` matters only to a body or a boundary. */
Section *document_find(const Document *document, SectionKind kind, const char *name);
/* Finds or adds the section, which may move the others. */
Section *document_open(Document *document, SectionKind kind, const char *name, const char *origin,
                       Error *error);
void document_remove(Document *document, Section *section);

/* Keys match in any letter case, but for parameters. NULL if there is none, or no section. */
Entry *section_find(const Section *section, const char *key);
/* Adds the key, or replaces its value in its place. */
Entry *section_put(Section *section, const char *key, const char *value, const char *origin, Error *error);
void section_remove(Section *section, Entry *entry);

/* Puts "tank.ini:15: [body disc] density: " before the message, and is false. */
#define fail_at(error, section, entry)                                                                       \
    fail_within(error, "%s: [%s] %s", (entry)->origin, (section)->title, (entry)->key)

#endif
