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
/* After the version, in a frame without a checksum. */
static const char BARE[] = " bare";
const char *const ARRAY_TYPE_NAMES[] = {"f8", "i4", "u1"};

static size_t padding(size_t bytes)
{
    return (ALIGNMENT - bytes % ALIGNMENT) % ALIGNMENT;
}

/* Bytes go in pieces that stay in the cache between the checksum and the copy, and that let a pipe's two ends
 * work at once. */
enum { PIECE = 1 << 18 };

/* The checksum may be NULL. */
static void emit(FILE *file, const void *data, size_t bytes, uint32_t *checksum)
{
    const size_t piece = checksum ? PIECE : bytes;
    for (size_t done = 0; done < bytes; done += piece) {
        const size_t size = bytes - done < piece ? bytes - done : piece;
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
    emit(file, header.data, header.length, sum);
    free(header.data);
    for (int i = 0; i < frame->count; i++) {
        const size_t bytes = array_bytes(&frame->arrays[i]);
        emit(file, frame->arrays[i].data, bytes, sum);
        emit(file, zeros, padding(bytes), sum);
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

/* One frame on its way in. */
typedef struct {
    FILE *file;
    Frame frame;
    size_t bytes;
    uint32_t checksum;
    bool takes_bare, bare, cut;
} Intake;

static bool ran_out(Intake *intake, Error *error)
{
    if (ferror(intake->file))
        return fail_input(error, "cannot be read: %s", strerror(errno));
    intake->cut = true;
    return fail_input(error,
                      "is cut short after %zu bytes: its writer has stopped or is still writing, or the "
                      "copy is incomplete",
                      intake->bytes);
}

static bool take(Intake *intake, void *data, size_t bytes, Error *error)
{
    for (size_t done = 0; done < bytes; done += PIECE) {
        const size_t size = bytes - done < PIECE ? bytes - done : PIECE;
        const size_t got = fread((char *)data + done, 1, size, intake->file);
        intake->bytes += got;
        if (!intake->bare)
            intake->checksum = libdeflate_crc32(intake->checksum, (char *)data + done, got);
        if (got < size)
            return ran_out(intake, error);
    }
    return true;
}

static bool take_line(Intake *intake, char line[LINE_SIZE], Error *error)
{
    size_t length = 0;
    for (int byte = 0; byte != '\n'; line[length++] = (char)byte) {
        if ((byte = getc(intake->file)) == EOF)
            return ran_out(intake, error);
        intake->bytes++;
        if (length == LINE_SIZE - 1 || byte > '~' || (byte < ' ' && byte != '\n'))
            return fail_input(error, "is corrupt: its header is not lines of plain text; make it again");
    }
    intake->checksum = libdeflate_crc32(intake->checksum, line, length);
    line[length - 1] = 0;
    return true;
}

static bool take_version(Intake *intake, Error *error)
{
    char line[LINE_SIZE] = {0};
    const bool whole = take(intake, line, strlen(FRAME_MAGIC), error);
    if (memcmp(line, FRAME_MAGIC, intake->bytes) != 0) {
        intake->cut = false;
        return fail_input(error, "does not begin with 'flotsam': it is corrupt, or is not what couple and "
                                 "the stages write (a stage's messages belong on standard error)");
    }
    if (!whole || !take_line(intake, line, error))
        return false;
    char *end = NULL;
    const long version = strtol(line, &end, 10);
    intake->bare = intake->takes_bare && strcmp(end, BARE) == 0;
    if (version != FORMAT_VERSION || (*end && !intake->bare))
        return fail_input(error,
                          "has format version '%s', but this flotsam reads version %d: it is corrupt, "
                          "or needs a newer flotsam",
                          line, FORMAT_VERSION);
    return true;
}

/* "name type size...". Adds the array's size, or an upper bound on it, to *total. */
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

static bool take_header(Intake *intake, Error *error)
{
    Frame *frame = &intake->frame;
    char line[LINE_SIZE];
    double total = 0;
    while (take_line(intake, line, error)) {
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

/* The block grows as bytes arrive, so a header that lies cannot claim memory. */
static bool take_array(Intake *intake, Array *array, Error *error)
{
    const size_t bytes = array_bytes(array);
    size_t have = 0;
    do {
        const size_t room = have + FIRST_BLOCK, more = bytes - have < room ? bytes - have : room;
        array->data = RESIZE(char, array->data, have + more + 1);
        if (!take(intake, (char *)array->data + have, more, error))
            return false;
        have += more;
    } while (have < bytes);
    ((char *)array->data)[bytes] = 0;
    char unused[ALIGNMENT];
    return take(intake, unused, padding(bytes), error);
}

static bool take_frame(Intake *intake, Error *error)
{
    if (!take_version(intake, error) || !take_header(intake, error))
        return false;
    for (int i = 0; i < intake->frame.count; i++)
        if (!take_array(intake, &intake->frame.arrays[i], error))
            return false;
    const uint64_t computed = intake->checksum;
    uint64_t stored = 0;
    if (!take(intake, &stored, sizeof stored, error))
        return false;
    return intake->bare || stored == computed ||
           fail_input(error, "is corrupt: its checksum does not match its contents; copy or make it again");
}

ReadResult reader_next(Reader *reader, Frame *frame, Error *error)
{
    Intake intake = {.file = reader->file, .takes_bare = reader->takes_bare};
    if (take_frame(&intake, error)) {
        frame_clear(frame);
        *frame = intake.frame;
        reader->frames++;
        reader->offset += (long)intake.bytes;
        return READ_FRAME;
    }
    frame_clear(&intake.frame);
    if (intake.cut && intake.bytes == 0)
        return READ_END;
    const Error cause = *error;
    note_input(error, "%s: frame %ld, at byte %ld, %s", reader->name, reader->frames + 1, reader->offset,
               cause.message);
    return intake.cut ? READ_CUT : READ_BAD;
}
