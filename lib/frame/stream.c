/* Computes the checksum as the bytes pass. The reader trusts nothing in a header: it checks every size, and
 * allocates memory only as the data arrive. */
#include "frame/stream.h"

#include "base/memory.h"
#include "base/path.h"
#include "base/text.h"

#include <errno.h>
#include <libdeflate.h>
#include <stdint.h>
#include <string.h>
#include <unistd.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ && sizeof(int) == 4,
               "arrays are written as they lie in memory: little-endian, with 32-bit integers");

enum { FORMAT_VERSION = 1, ALIGNMENT = 8, LINE_SIZE = 192, MOST_ARRAYS = 1024, FIRST_BLOCK = 1 << 25 };
static const double MOST_FRAME_BYTES = 0x1p38;
/* The word that follows the version in a frame without a checksum. */
static const char BARE[] = " bare";
const char *const ARRAY_TYPE_NAMES[] = {"f8", "i4", "u1"};

static size_t padding(size_t bytes)
{
    return (ALIGNMENT - bytes % ALIGNMENT) % ALIGNMENT;
}

/* Data are moved in chunks of this many bytes. A chunk stays in the cache between its checksum and its copy,
 * and the two ends of a pipe can work at the same time. */
enum { CHUNK = 1 << 18 };

/* Writes the bytes, and adds them to the checksum unless that is NULL. */
static void write_bytes(FILE *file, const void *data, size_t bytes, uint32_t *checksum)
{
    const size_t chunk = checksum ? CHUNK : bytes;
    for (size_t done = 0; done < bytes; done += chunk) {
        const size_t size = bytes - done < chunk ? bytes - done : chunk;
        if (checksum)
            *checksum = libdeflate_crc32(*checksum, (const char *)data + done, size);
        fwrite((const char *)data + done, 1, size, file);
    }
}

bool frame_write(const Frame *frame, FILE *file, const char *name, Error *error)
{
    return frame_send(frame, false, file, name, error);
}

bool frame_send(const Frame *frame, bool bare, FILE *file, const char *name, Error *error)
{
    static const char zeros[ALIGNMENT] = {0};
    Text header = {0};
    text_append(&header, "%s%d%s\n", FRAME_MAGIC, FORMAT_VERSION, bare ? BARE : "");
    for (int i = 0; i < frame->count; i++) {
        const Array *array = &frame->arrays[i];
        text_append(&header, "%s %s", array->name, ARRAY_TYPE_NAMES[array->type]);
        for (int axis = 0; axis < array->extent.rank; axis++)
            text_append(&header, " %ld", array->extent.size[axis]);
        text_append(&header, "\n");
    }
    text_append(&header, "%*s\n", (int)padding(header.length + 1), "");
    uint32_t checksum = 0, *sum = bare ? NULL : &checksum;
    write_bytes(file, header.data, header.length, sum);
    free(header.data);
    for (int i = 0; i < frame->count; i++) {
        const size_t bytes = array_bytes(&frame->arrays[i]);
        write_bytes(file, frame->arrays[i].data, bytes, sum);
        write_bytes(file, zeros, padding(bytes), sum);
    }
    const uint64_t trailer = checksum;
    fwrite(&trailer, sizeof trailer, 1, file);
    if (fflush(file) != 0 || ferror(file))
        return fail_as(error, FAILURE_SYSTEM, "cannot write %s: %s", name, strerror(errno));
    return true;
}

bool reader_open(Reader *reader, const char *path, Error *error)
{
    const bool standard = path_is_standard(path);
    *reader =
        (Reader){.file = standard ? stdin : fopen(path, "rbe"), .name = standard ? "standard input" : path};
    if (!reader->file)
        return fail_input(error, "cannot read %s: %s", path, strerror(errno));
    if (standard && isatty(STDIN_FILENO))
        return fail_input(error, "standard input is a terminal; name a .flo file, or pipe frames in");
    return true;
}

void reader_close(Reader *reader)
{
    if (reader->file && reader->file != stdin)
        fclose(reader->file);
    *reader = (Reader){0};
}

/* The state of reading one frame. */
typedef struct {
    FILE *file;
    Frame frame;
    size_t bytes; /* read so far */
    uint32_t checksum;
    bool takes_bare, bare;
    bool truncated; /* the stream ended before the frame did */
} FrameInput;

static bool fail_short_read(FrameInput *input, Error *error)
{
    if (ferror(input->file))
        return fail_input(error, "cannot be read: %s", strerror(errno));
    input->truncated = true;
    return fail_input(error,
                      "is cut short after %zu bytes: its writer has stopped or is still writing, or the "
                      "copy is incomplete",
                      input->bytes);
}

static bool read_bytes(FrameInput *input, void *data, size_t bytes, Error *error)
{
    for (size_t done = 0; done < bytes; done += CHUNK) {
        const size_t size = bytes - done < CHUNK ? bytes - done : CHUNK;
        const size_t got = fread((char *)data + done, 1, size, input->file);
        input->bytes += got;
        if (!input->bare)
            input->checksum = libdeflate_crc32(input->checksum, (char *)data + done, got);
        if (got < size)
            return fail_short_read(input, error);
    }
    return true;
}

static bool read_line(FrameInput *input, char line[LINE_SIZE], Error *error)
{
    size_t length = 0;
    for (int byte = 0; byte != '\n'; line[length++] = (char)byte) {
        if ((byte = getc(input->file)) == EOF)
            return fail_short_read(input, error);
        input->bytes++;
        if (length == LINE_SIZE - 1 || byte > '~' || (byte < ' ' && byte != '\n'))
            return fail_input(error, "is corrupt: its header is not lines of plain text; make it again");
    }
    input->checksum = libdeflate_crc32(input->checksum, line, length);
    line[length - 1] = 0;
    return true;
}

static bool read_version(FrameInput *input, Error *error)
{
    char line[LINE_SIZE] = {0};
    const bool whole = read_bytes(input, line, strlen(FRAME_MAGIC), error);
    if (memcmp(line, FRAME_MAGIC, input->bytes) != 0) {
        input->truncated = false;
        return fail_input(error, "does not begin with 'flotsam': it is corrupt, or is not what couple and "
                                 "the stages write (a stage's messages belong on standard error)");
    }
    if (!whole || !read_line(input, line, error))
        return false;
    char *end = NULL;
    const long version = strtol(line, &end, 10);
    input->bare = input->takes_bare && strcmp(end, BARE) == 0;
    if (version != FORMAT_VERSION || (*end && !input->bare))
        return fail_input(error,
                          "has format version '%s', but this flotsam reads version %d: it is corrupt, "
                          "or needs a newer flotsam",
                          line, FORMAT_VERSION);
    return true;
}

/* Parses a header's line, "name type size...", and adds an upper bound on the array's bytes to *total. */
static bool parse_entry(char *line, Array *array, double *total)
{
    char *rest = NULL;
    const char *name = strtok_r(line, " ", &rest), *type = strtok_r(NULL, " ", &rest);
    if (!type || strlen(name) >= ARRAY_NAME_SIZE)
        return false;
    snprintf(array->name, sizeof array->name, "%s", name);
    int known = 0;
    while (known < COUNT_OF(ARRAY_TYPE_NAMES) && strcmp(type, ARRAY_TYPE_NAMES[known]) != 0)
        known++;
    if (known == COUNT_OF(ARRAY_TYPE_NAMES))
        return false;
    array->type = (ArrayType)known;
    double bytes = (double)array_bytes(&(Array){.type = array->type, .extent = SCALAR});
    for (const char *word = NULL; (word = strtok_r(NULL, " ", &rest));) {
        char *end = NULL;
        const long size = strtol(word, &end, 10);
        if (*end || size < 0 || array->extent.rank == ARRAY_MOST_RANK)
            return false;
        array->extent.size[array->extent.rank++] = size;
        bytes *= size ? (double)size : 1;
    }
    *total += bytes;
    return true;
}

static bool read_header(FrameInput *input, Error *error)
{
    Frame *frame = &input->frame;
    char line[LINE_SIZE];
    double total = 0;
    while (read_line(input, line, error)) {
        if (!line[strspn(line, " ")])
            return true;
        Array array = {0};
        if (!parse_entry(line, &array, &total) || frame_find(frame, array.name))
            return fail_input(error,
                              "is corrupt: line %d of its header is not 'NAME f8|i4|u1 SIZE...' with a new "
                              "name; make it again",
                              frame->count + 2);
        if (total > MOST_FRAME_BYTES || frame->count == MOST_ARRAYS)
            return fail_input(error, "is corrupt or too large: a frame holds at most %d arrays and %g GiB",
                              MOST_ARRAYS, MOST_FRAME_BYTES / 0x1p30);
        frame->arrays = RESIZE(Array, frame->arrays, frame->count + 1);
        frame->arrays[frame->count++] = array;
    }
    return false;
}

/* The allocation grows as the bytes arrive, so that a corrupt header cannot make the reader claim a huge
 * block. */
static bool read_array(FrameInput *input, Array *array, Error *error)
{
    const size_t bytes = array_bytes(array);
    size_t have = 0;
    do {
        const size_t growth = have + FIRST_BLOCK, more = bytes - have < growth ? bytes - have : growth;
        array->data = RESIZE(char, array->data, have + more + 1);
        if (!read_bytes(input, (char *)array->data + have, more, error))
            return false;
        have += more;
    } while (have < bytes);
    ((char *)array->data)[bytes] = 0;
    char unused[ALIGNMENT];
    return read_bytes(input, unused, padding(bytes), error);
}

static bool read_frame(FrameInput *input, Error *error)
{
    if (!read_version(input, error) || !read_header(input, error))
        return false;
    for (int i = 0; i < input->frame.count; i++)
        if (!read_array(input, &input->frame.arrays[i], error))
            return false;
    const uint64_t computed = input->checksum;
    uint64_t stored = 0;
    if (!read_bytes(input, &stored, sizeof stored, error))
        return false;
    return input->bare || stored == computed ||
           fail_input(error, "is corrupt: its checksum does not match its contents; copy or make it again");
}

ReadResult reader_next(Reader *reader, Frame *frame, Error *error)
{
    FrameInput input = {.file = reader->file, .takes_bare = reader->takes_bare};
    if (read_frame(&input, error)) {
        frame_clear(frame);
        *frame = input.frame;
        reader->frames++;
        reader->offset += (long)input.bytes;
        return READ_FRAME;
    }
    frame_clear(&input.frame);
    if (input.truncated && input.bytes == 0)
        return READ_END;
    const Error cause = *error;
    note_input(error, "%s: frame %ld, at byte %ld, %s", reader->name, reader->frames + 1, reader->offset,
               cause.message);
    return input.truncated ? READ_CUT : READ_BAD;
}
