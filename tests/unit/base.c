/* Tests of lib/base: errors, growing strings, short vectors and output files. */
#include "base/memory.h"
#include "base/output.h"
#include "base/text.h"
#include "base/vector.h"
#include "check.h"

#include <string.h>
#include <unistd.h>

static void test_errors(void)
{
    Error error;
    CHECK(!fail_compute(&error, "cell %d", 3) && !fail_within(&error, "%s", "a.ini"));
    CHECK(error.status == STATUS_FAILED && strcmp(error.message, "a.ini: cell 3") == 0);
    char *too_long = text_format("%5000s", "");
    note_input(&error, "%s", too_long);
    error_prefix(&error, "%s", too_long);
    CHECK(error.status == STATUS_BAD_INPUT && strlen(error.message) == sizeof error.message - 1);
    free(too_long);
}

static void test_text(void)
{
    Text text = {0};
    for (int i = 0; i < 1000; i++)
        text_append(&text, "%03d", i);
    CHECK(text.length == 3000 && strcmp(text.data + 2994, "998999") == 0);
    free(text.data);
    static const char *const names[] = {"velocity", "viscosity", "density"};
    CHECK(text_nearest("VISCOCITY", names, 3) == 1 && text_nearest("dens", names, 3) == 2);
    CHECK(text_nearest("any", names, 0) == -1);
    CHECK(text_distance("Disc", "disks") == 2 && text_distance("", "top") == 3);
}

static void test_vectors(void)
{
    const double a[] = {1, -4, 2}, b[] = {3, 0, 1};
    double product[3];
    vector_cross(a, b, product);
    CHECK(product[0] == -4 && product[1] == 5 && product[2] == 12);
    CHECK(vector_dot(3, a, b) == 5 && vector_largest(3, a) == 4);
    CHECK(vector_finite(3, a) && !vector_finite(2, (double[]){0, NAN}));
}

static int first_byte(const char *path)
{
    FILE *file = fopen(path, "r");
    if (!file)
        return EOF;
    const int byte = getc(file);
    fclose(file);
    return byte;
}

static bool write_byte(const char *path, int byte, bool ok)
{
    Output output;
    Error error;
    return output_open(&output, path, true, &error) && putc(byte, output.file) == byte &&
           output_close(&output, ok, &error);
}

static void test_output(void)
{
    char folder[] = "/tmp/flotsam-XXXXXX";
    CHECK(mkdtemp(folder) != NULL);
    char *path = text_format("%s/out", folder);
    CHECK(!write_byte(path, 'a', false) && first_byte(path) == EOF);
    CHECK(write_byte(path, 'b', true) && first_byte(path) == 'b');
    CHECK(!write_byte(path, 'c', false) && first_byte(path) == 'b');
    CHECK(unlink(path) == 0 && rmdir(folder) == 0);
    CHECK(!write_byte(path, 'd', true));
    free(path);
}

int main(void)
{
    static const Test tests[] = {{"errors keep their status and fit their buffer", test_errors},
                                 {"text grows, and the nearest name is found", test_text},
                                 {"vector algebra", test_vectors},
                                 {"a failed output leaves the old file and no temporary file", test_output}};
    return RUN_TESTS(tests);
}
