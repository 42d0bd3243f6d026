/* Tests of lib/frame: finding arrays by name, writing and reading frames, and refusing damaged streams. */
#include "base/memory.h"
#include "check.h"
#include "frame/stream.h"

#include <string.h>

typedef struct {
    char *data;
    size_t size;
} Bytes;

static Error error;

static void random_frame(Frame *frame, int count)
{
    for (int i = 0; i < count; i++) {
        char name[ARRAY_NAME_SIZE];
        snprintf(name, sizeof name, "a.%0*d", 1 + (int)(lrand48() % 61), i);
        Extent extent = {.rank = (int)(lrand48() % (ARRAY_MOST_RANK + 1))};
        for (int axis = 0; axis < extent.rank; axis++)
            extent.size[axis] = lrand48() % 4;
        unsigned char *data = frame_put(frame, name, (ArrayType)(lrand48() % 3), extent, NULL);
        for (size_t j = 0; j < array_bytes(frame_find(frame, name)); j++)
            data[j] = (unsigned char)lrand48();
    }
}

static Bytes bytes_of(const Frame *frame)
{
    Bytes bytes = {0};
    FILE *file = open_memstream(&bytes.data, &bytes.size);
    CHECK(frame_write(frame, file, "memory", &error));
    fclose(file);
    return bytes;
}

static ReadResult read_bytes(char *data, size_t size, Frame *frame)
{
    Reader reader = {.file = fmemopen(data, size, "r"), .name = "a.flo"};
    const ReadResult result = reader_next(&reader, frame, &error);
    reader_close(&reader);
    return result;
}

static bool same_array(const Array *a, const Array *b)
{
    bool same = b && a->type == b->type && a->extent.rank == b->extent.rank;
    for (int axis = 0; same && axis < a->extent.rank; axis++)
        same = a->extent.size[axis] == b->extent.size[axis];
    return same && memcmp(a->data, b->data, array_bytes(a)) == 0;
}

static void test_bare(void)
{
    Frame frame = {0}, back = {0};
    frame_put_real(&frame, "time", 3);
    Bytes bytes = {0};
    FILE *file = open_memstream(&bytes.data, &bytes.size);
    CHECK(frame_send(&frame, true, file, "memory", &error));
    fclose(file);
    CHECK(read_bytes(bytes.data, bytes.size, &back) == READ_BAD);
    Reader reader = {.file = fmemopen(bytes.data, bytes.size, "r"), .name = "a pipe", .takes_bare = true};
    CHECK(reader_next(&reader, &back, &error) == READ_FRAME && frame_real(&back, "time", 0) == 3);
    reader_close(&reader);
    free(bytes.data);
    frame_clear(&frame);
    frame_clear(&back);
}

static void test_round_trip(void)
{
    srand48(1);
    for (int trial = 0; trial < 200; trial++) {
        Frame frame = {0}, back = {0};
        random_frame(&frame, trial % 12);
        const Bytes bytes = bytes_of(&frame);
        CHECK(bytes.size % 8 == 0 && read_bytes(bytes.data, bytes.size, &back) == READ_FRAME);
        CHECK(back.count == frame.count);
        for (int i = 0; i < frame.count; i++)
            CHECK(same_array(&frame.arrays[i], frame_find(&back, frame.arrays[i].name)));
        free(bytes.data);
        frame_clear(&frame);
        frame_clear(&back);
    }
}

static void test_damage(void)
{
    srand48(2);
    Frame frame = {0}, kept = {0};
    random_frame(&frame, 6);
    frame_put_real(&kept, "time", 7);
    const Bytes bytes = bytes_of(&frame);
    for (size_t size = 1; size < bytes.size; size++)
        CHECK(read_bytes(bytes.data, size, &kept) == READ_CUT && strstr(error.message, "cut short"));
    unsigned char *data = (unsigned char *)bytes.data;
    for (size_t bit = 0; bit < 8 * bytes.size; bit++) {
        data[bit / 8] ^= (unsigned char)(1U << bit % 8);
        const ReadResult result = read_bytes(bytes.data, bytes.size, &kept);
        CHECK((result == READ_BAD || result == READ_CUT) && strstr(error.message, "a.flo: frame 1"));
        data[bit / 8] ^= (unsigned char)(1U << bit % 8);
    }
    CHECK(kept.count == 1 && frame_real(&kept, "time", 0) == 7);
    free(bytes.data);
    frame_clear(&frame);
    frame_clear(&kept);
}

static void test_headers(void)
{
    static const char *const table[][2] = {{"flotsam 2\n", "needs a newer flotsam"},
                                           {"Traceback", "does not begin with 'flotsam'"},
                                           {"flotsam 1\na f8 30000000000\n\n", "cut short"},
                                           {"flotsam 1\na f8 4294967296 4294967296\n\n", "too large"},
                                           {"flotsam 1\na f8 -1\n\n", "line 2"},
                                           {"flotsam 1\na f8 1 1 1 1 1\n\n", "line 2"},
                                           {"flotsam 1\na f8\na i4\n\n", "line 3"}};
    for (int i = 0; i < COUNT_OF(table); i++) {
        char header[64];
        snprintf(header, sizeof header, "%s", table[i][0]);
        Frame frame = {0};
        if (!CHECK(read_bytes(header, strlen(header), &frame) != READ_FRAME &&
                   strstr(error.message, table[i][1])))
            printf("# %s\n", error.message);
        frame_clear(&frame);
    }
}

static void test_arrays(void)
{
    Frame frame = {0}, copy = {0};
    frame_put_reals(&frame, "mesh.nodes", EXTENT(2, 2), (double[]){1, 2, 3, 4});
    frame_put_integer(&frame, "mesh.generation", 5);
    frame_put_text(&frame, "meshes", "two");
    frame_copy(&copy, &frame);
    frame_remove(&frame, "mesh.");
    CHECK(frame.count == 1 && strcmp(frame_text(&frame, "meshes", &error), "two") == 0);
    const double *nodes = frame_reals(&copy, "mesh.nodes", EXTENT(ANY_SIZE, 2), &error);
    CHECK(nodes && nodes[3] == 4 && frame_integer(&copy, "mesh.generation", 0) == 5);
    CHECK(!frame_reals(&copy, "mesh.nodes", EXTENT(2, 3), &error) && strstr(error.message, "mesh.nodes"));
    CHECK(!frame_integers(&copy, "mesh.nodes", EXTENT(2, 2), NULL) && frame_real(&copy, "time", -1) == -1);
    frame_clear(&frame);
    frame_clear(&copy);
}

int main(void)
{
    static const Test tests[] = {
        {"random frames come back bit for bit", test_round_trip},
        {"every cut and every flipped bit is noticed", test_damage},
        {"a header is not trusted", test_headers},
        {"a frame without a checksum is taken only by a reader that asked for one", test_bare},
        {"arrays are found by name, type and extent", test_arrays}};
    return RUN_TESTS(tests);
}
