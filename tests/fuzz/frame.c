/* Fuzzes the frame reader. Any input must either be refused with a message, or give frames that can be
 * written again and passed to domain_load and solids_read. */
#include "base/memory.h"
#include "domain/clock.h"
#include "domain/domain.h"
#include "domain/solids.h"
#include "frame/stream.h"
#include "fuzz.h"

#include <libdeflate.h>
#include <stdint.h>
#include <string.h>

static void use_frame(const Frame *frame, Domain *domain)
{
    Error error;
    Clock clock;
    char *bytes = NULL;
    size_t size = 0;
    FILE *file = open_memstream(&bytes, &size);
    REQUIRE(frame_write(frame, file, "memory", &error));
    fclose(file);
    free(bytes);
    if (!domain_load(domain, frame, &error))
        return;
    clock_view(&clock, frame, &error);
    Solids solids = {0};
    solids_read(&solids, domain, frame, &error);
    solids_clear(&solids);
}

static void read_frames(char *bytes, size_t size)
{
    Reader reader = {.file = fmemopen(bytes, size, "r"), .name = "a.flo"};
    Frame frame = {0};
    Domain domain = {0};
    Error error = {0};
    ReadResult result = READ_END;
    while (reader.file && (result = reader_next(&reader, &frame, &error)) == READ_FRAME)
        use_frame(&frame, &domain);
    REQUIRE(result == READ_END || (error.status == STATUS_BAD_INPUT && error.message[0]));
    domain_clear(&domain);
    frame_clear(&frame);
    reader_close(&reader);
}

/* A mutation almost always breaks the checksum, so the input is read a second time with its last eight bytes
 * replaced by the correct checksum for a single frame. */
int LLVMFuzzerTestOneInput(const char *bytes, size_t size)
{
    char *copy = COPY(char, bytes, size);
    read_frames(copy, size);
    if (size > sizeof(uint64_t)) {
        const uint64_t checksum = libdeflate_crc32(0, copy, size - sizeof checksum);
        memcpy(copy + size - sizeof checksum, &checksum, sizeof checksum);
        read_frames(copy, size);
    }
    free(copy);
    return 0;
}
