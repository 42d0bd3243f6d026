/* Each kind of failure has a code of its own, and the manual gives the remedy that couple has for it. */
#include "check.h"

#include "base/text.h"
#include "couple/remedy.h"

#include <stdlib.h>
#include <string.h>

static void codes_lead_back_to_their_kinds(void)
{
    for (int failure = 0; failure < FAILURE_KINDS; failure++)
        CHECK(failure_of_code(failure_code((Failure)failure)) == (Failure)failure);
    CHECK(failure_of_code("sunspots") == FAILURE_OTHER && failure_of_code(NULL) == FAILURE_OTHER);
}

static void context_keeps_the_kind(void)
{
    Error error;
    error_raise(&error, FAILURE_SINGULAR, "cause");
    error_prefix(&error, "file");
    error_append(&error, "; cure");
    CHECK(error.failure == FAILURE_SINGULAR && error.status == STATUS_FAILED);
    CHECK(strcmp(error.message, "file: cause; cure") == 0);
}

/* The last two columns of the manual's row. */
static char *expected_ending(Remedy remedy)
{
    Text text = {0};
    if (remedy.step_fraction > 0)
        text_append(&text, "| %s%s1/%g | ", remedy.track ? "track, " : "", remedy.repeat ? "repeat, " : "",
                    1 / remedy.step_fraction);
    else
        text_append(&text, "| stop | ");
    text_append(&text, "%s%s |\n", remedy.lag_surface ? "lag, " : "",
                remedy.continuation ? "continuation" : "stop");
    return text.data;
}

static void the_manual_has_each_remedy(void)
{
    FILE *page = fopen("papers/manual/running.md", "re");
    if (!CHECK(page != NULL))
        return;
    int rows = 0;
    for (char line[1024], code[64]; fgets(line, sizeof line, page);) {
        if (sscanf(line, "| `%63[a-z-]` |", code) != 1 ||
            strcmp(failure_code(failure_of_code(code)), code) != 0)
            continue;
        char *ending = expected_ending(remedy_for(failure_of_code(code)));
        if (!CHECK(strstr(line, ending) != NULL))
            printf("# %s should end in %s", code, ending);
        free(ending);
        rows++;
    }
    CHECK(rows == FAILURE_KINDS);
    fclose(page);
}

int main(void)
{
    static const Test tests[] = {{"codes lead back to their kinds", codes_lead_back_to_their_kinds},
                                 {"context keeps an error's kind", context_keeps_the_kind},
                                 {"the manual has each remedy", the_manual_has_each_remedy}};
    return RUN_TESTS(tests);
}
