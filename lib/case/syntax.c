/* inih finds each line's key. It cuts lines at 200 bytes and headings at 50, passes over a section with no
 * keys and takes an indented key for more of the value above, so it is fed one tidied line at a time, and
 * headings and values are taken from the whole line. */
#include "case/syntax.h"

#include "base/memory.h"
#include "base/text.h"
#include "case/sections.h"

#include <ini.h>
#include <stdio.h>
#include <string.h>

#define BLANKS " \t"

typedef struct {
    Document *document;
    const char *name;
    bool numbered;
    char *rest; /* the lines still to read */
    int line_number;
    char origin[320];
    Text line;   /* with those that continue it */
    size_t held; /* bytes of keys and values, counted in each section that has them */
    int open_count;
    int open[MOST_SECTIONS]; /* the sections that the last heading named */
    Error *error;
} Reader;

static char *trim(char *text)
{
    text += strspn(text, BLANKS);
    size_t length = strlen(text);
    while (length > 0 && strchr(BLANKS, text[length - 1]))
        length--;
    text[length] = '\0';
    return text;
}

/* If text opens with a quote whose mate is followed by the end or by one of `stops`: just past the mate. */
static char *past_quotes(char *text, const char *stops, size_t *quote_length)
{
    static const char *const pairs[][2] = {
        {"\"", "\""}, {"'", "'"}, {"\u201c", "\u201d"}, {"\u2018", "\u2019"}, {"\u201e", "\u201c"}};
    for (int i = 0; i < COUNT_OF(pairs); i++) {
        const size_t length = *quote_length = strlen(pairs[i][0]);
        if (strncmp(text, pairs[i][0], length) != 0)
            continue;
        for (char *end = strstr(text + length, pairs[i][1]); end; end = strstr(end + length, pairs[i][1]))
            if (strchr(stops, end[length + strspn(end + length, BLANKS)]))
                return end + length;
    }
    return NULL;
}

char *syntax_unquote(char *text)
{
    text = trim(text);
    size_t length = 0;
    char *end = past_quotes(text, "", &length);
    if (!end)
        return text;
    *(end - length) = '\0';
    return trim(text + length);
}

/* The first of `stops` in the text but not in quotes that open it; else the end. */
static char *find_stop(char *text, const char *stops)
{
    size_t length = 0;
    char *end = past_quotes(text + strspn(text, BLANKS), stops, &length);
    text = end ? end : text;
    return text + strcspn(text, stops);
}

/* The next line without its comment. In a path, only a mark after a blank starts one. */
static char *next_line(Reader *reader)
{
    char *line = trim(strsep(&reader->rest, "\n"));
    reader->line_number++;
    char *value = line + strcspn(line, *line == '[' ? "]" : "=:#;");
    char *comment = find_stop(*value == '=' || *value == ':' ? value + 1 : value, "#;");
    if (strncasecmp(line, "file", 4) == 0)
        while (*comment && !strchr(BLANKS "\"'", comment[-1]))
            comment += 1 + strcspn(comment + 1, "#;");
    *comment = '\0';
    return trim(line);
}

static bool open_section(Reader *reader, SectionKind kind, const char *name)
{
    const Section *section = document_open(reader->document, kind, name, reader->origin, reader->error);
    if (!section)
        return false;
    const int index = (int)(section - reader->document->sections);
    for (int i = 0; i < reader->open_count; i++)
        if (reader->open[i] == index)
            return fail_input(reader->error, "%s is named twice; remove one", name);
    reader->open[reader->open_count++] = index;
    return true;
}

static bool read_heading(Reader *reader, char *line)
{
    char *close = strchr(line, ']');
    if (!close || close[1])
        return fail_input(reader->error, "a heading is [NAME], alone on its line");
    *close = '\0';
    char *names = trim(line + 1);
    const char *word = strsep(&names, BLANKS);
    const SectionKind kind = section_kind(word);
    reader->open_count = 0;
    if (kind == SECTION_KINDS)
        return fail_input(reader->error, "there is no section [%.60s]; did you mean [%s]?", word,
                          section_kind_names[text_nearest(word, section_kind_names, SECTION_KINDS)]);
    if (!names)
        return open_section(reader, kind, "");
    if (!section_kind_is_named(kind))
        return fail_input(reader->error, "[%s] takes no name; remove '%.60s'", word, names);
    for (bool more = true; more;) {
        char *end = find_stop(names, ",");
        more = *end != '\0';
        if (more && kind == SECTION_BODY)
            return fail_input(reader->error, "give each body a section of its own");
        *end = '\0';
        if (!open_section(reader, kind, syntax_unquote(names)))
            return false;
        names = end + 1;
    }
    return true;
}

static bool read_entry(Reader *reader, const char *key)
{
    const char *value = syntax_unquote(strpbrk(reader->line.data, "=:") + 1);
    if (reader->open_count == 0)
        return fail_input(reader->error, "%s stands before any heading; put it under one, such as [mesh]",
                          key);
    if (!*value)
        return fail_input(reader->error, "%s has no value; give it one, or remove the line", key);
    reader->held += (size_t)reader->open_count * (strlen(key) + strlen(" = \n") + strlen(value));
    if (reader->held > LARGEST_CASE_FILE)
        return fail_input(reader->error,
                          "the keys, written out for each name of their heading, may be at most %d bytes; "
                          "shorten them, or name fewer boundaries",
                          LARGEST_CASE_FILE);
    for (int i = 0; i < reader->open_count; i++) {
        Section *section = &reader->document->sections[reader->open[i]];
        const Entry *earlier = section_find(section, key);
        if (earlier)
            return fail_input(reader->error, "[%s] %s is given twice, first at %s; remove one",
                              section->title, earlier->key, earlier->origin);
        if (!section_put(section, key, value, reader->origin, reader->error))
            return false;
    }
    return true;
}

static int on_entry(void *user, const char *section, const char *key, const char *value)
{
    (void)section;
    (void)value;
    Reader *reader = user;
    return *key && read_entry(reader, key);
}

/* A line that ends in a comma or an opening bracket goes on. */
static bool read_line(Reader *reader)
{
    char *line = next_line(reader);
    if (!*line)
        return true;
    snprintf(reader->origin, sizeof reader->origin, reader->numbered ? "%s:%d" : "%s", reader->name,
             reader->line_number);
    if (*line == '[')
        return read_heading(reader, line);
    reader->line.length = 0;
    text_append(&reader->line, "%s", line);
    while (reader->rest && strchr(",(", reader->line.data[reader->line.length - 1]))
        if (*(line = next_line(reader)))
            text_append(&reader->line, " %s", line);
    char head[LONGEST_NAME + 2];
    snprintf(head, sizeof head, "%s", reader->line.data);
    note_input(reader->error, "'%.60s' is neither KEY = VALUE nor a [heading]; a comment starts with #",
               head);
    return ini_parse_string(head, on_entry, reader) == 0;
}

bool syntax_read(Document *document, const char *text, const char *name, bool numbered, Error *error)
{
    char *copy = text_format("%s", text);
    Error cause;
    Reader reader = {.document = document, .name = name, .numbered = numbered, .rest = copy, .error = &cause};
    bool ok = true;
    while (ok && reader.rest)
        ok = read_line(&reader);
    free(reader.line.data);
    free(copy);
    return ok || fail_input(error, "%s: %s", reader.origin, cause.message);
}

/* Text that opens with a quote, or what may be a typographic one, would lose it when it is read back. */
static const char *quote_for(const char *text)
{
    const unsigned char first = (unsigned char)text[0];
    return first == '"' || first == '\'' || first == 0xe2 ? "\"" : "";
}

static void write_section(Text *text, const Section *section)
{
    text_append(text, "[%s", section_kind_names[section->kind]);
    if (section_kind_is_named(section->kind)) {
        const char *quote = strchr(section->name, ',') ? "\"" : quote_for(section->name);
        text_append(text, " %s%s%s", quote, section->name, quote);
    }
    text_append(text, "]\n");
    for (int i = 0; i < section->entry_count; i++) {
        const Entry *entry = &section->entries[i];
        const bool is_path = section->kind == SECTION_MESH && strcmp(entry->key, "file") == 0;
        const char *value = entry->value;
        if (is_path && *value == '/')
            value = strrchr(value, '/') + 1 + strspn(strrchr(value, '/') + 1, BLANKS);
        const char *quote = is_path && strpbrk(value, "#;,(") ? "\"" : quote_for(value);
        text_append(text, "%s = %s%s%s\n", entry->key, quote, value, quote);
    }
}

char *syntax_write(const Document *document)
{
    Text text = {0};
    text_append(&text, "%s", "");
    for (int i = 0; i < document->section_count; i++)
        write_section(&text, &document->sections[i]);
    return text.data;
}
