/* A case file as parsed text: its sections, and their keys and values as strings, before any is interpreted.
 * A Document owns all that it points to. */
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
    SECTION_GAS,
    SECTION_LINE,
    SECTION_JOINT,
    SECTION_TABLE,
    SECTION_GAUGE,
    SECTION_FRAME,
    SECTION_KINDS
} SectionKind;

extern const char *const section_kind_names[SECTION_KINDS];

typedef struct {
    char *key, *value;
    char *origin;   /* "tank.ini:15", or "--set" */
    bool from_set;  /* it was given on the command line */
    int components; /* how many components the value has; set by value_read */
} Entry;

/* A heading with two names, such as [boundary left, right], makes two sections. Two headings with the same
 * name make one. */
typedef struct {
    SectionKind kind;
    char *name;  /* its own name, if it has one; otherwise the name of the kind */
    char *title; /* "body disc" */
    char *origin;
    int entry_count;
    Entry *entries;
} Section;

/* Initialise a Document to {0}. */
typedef struct Document {
    int section_count;
    Section *sections;
} Document;

void document_clear(Document *document);

/* The kind with that name, in any letter case, or SECTION_KINDS if there is none. */
SectionKind section_kind(const char *name);
/* Whether sections of this kind have names of their own, as bodies and boundaries do. */
bool section_kind_is_named(SectionKind kind);

/* Returns NULL if there is no such section. `name` is used only for a kind that is named. */
Section *document_find(const Document *document, SectionKind kind, const char *name);
/* Finds the section, or adds it. Adding a section invalidates pointers to the others. */
Section *document_open(Document *document, SectionKind kind, const char *name, const char *origin,
                       Error *error);
/* Replaces section `index` by `count` copies of it, named NAME1, NAME2 and so on, which keep its title. They
 * do not count towards MOST_SECTIONS. */
void document_replicate(Document *document, int index, int count);
void document_remove(Document *document, Section *section);

/* Keys match in any letter case, except for the names of parameters. Returns NULL if there is no such key, or
 * if `section` is NULL. */
Entry *section_find(const Section *section, const char *key);
/* Adds the key, or replaces its value without changing its position. */
Entry *section_put(Section *section, const char *key, const char *value, const char *origin, Error *error);
void section_remove(Section *section, Entry *entry);

/* Puts "tank.ini:15: [body disc] density: " before the error's message, and evaluates to false. */
#define fail_at(error, section, entry)                                                                       \
    fail_within(error, "%s: [%s] %s", (entry)->origin, (section)->title, (entry)->key)

/* Fails at the key with this reason, if the section has it. */
bool section_refuse_key(const Section *section, const char *key, const char *reason, Error *error);

#endif
