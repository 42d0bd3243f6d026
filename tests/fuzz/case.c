/* Fuzzes the case reader. Any input must either be refused with a message, or give a case whose text parses
 * back to the same text. If the input contains a byte of value 1, what follows that byte is used as the value
 * of a --set. */
#include "case/case.h"

#include "fuzz.h"

#include <string.h>

static void check_text(const Case *setup)
{
    Error error;
    Case *again = case_parse(setup->text, &error);
    REQUIRE(again && strcmp(again->text, setup->text) == 0);
    REQUIRE(!case_differences(setup, again));
    for (int dim = 2; dim <= 3; dim++)
        REQUIRE(case_check_dimension(setup, dim, &error) == case_check_dimension(again, dim, &error));
    case_free(again);
}

int LLVMFuzzerTestOneInput(const char *bytes, size_t size)
{
    const char *mark = memchr(bytes, 1, size);
    const size_t length = mark ? (size_t)(mark - bytes) : size;
    char *setting = mark ? strndup(mark + 1, size - length - 1) : NULL;
    Error error = {0};
    Case *setup = case_from_bytes("a.ini", bytes, length, (const char *[]){setting}, setting != NULL, &error);
    if (setup)
        check_text(setup);
    else
        REQUIRE(error.status == STATUS_BAD_INPUT && error.message[0]);
    case_free(setup);
    free(setting);
    return 0;
}
