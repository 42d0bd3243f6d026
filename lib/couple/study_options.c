/* Parses the lists and ranges of numbers, and refuses options that do not go together. */
#include "couple/study_options.h"

#include "base/list.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

enum { MOST_EIGENVALUES = 200, MOST_FREQUENCIES = 10000 };

/* Reads up to `most` finite numbers that colons separate, and moves *text past them. Returns how many, or 0.
 */
static int read_range(const char **text, double *numbers, int most)
{
    for (int count = 0; count < most; ++*text) {
        char *end;
        numbers[count] = strtod(*text, &end);
        if (end == *text || !isfinite(numbers[count++]))
            return 0;
        *text = end + strspn(end, " ");
        if (**text != ':')
            return count;
    }
    return 0;
}

static bool read_frequencies(StudyOptions *study, const char *list, Error *error)
{
    for (const char *text = list;; text++) {
        double range[3] = {0, 1, 1};
        const int given = read_range(&text, range, 3);
        if (given % 2 == 0 || (*text && *text != ',') || range[0] <= 0 || range[1] <= 0 || range[2] < 1 ||
            range[2] != floor(range[2]) || study->frequency_count + range[2] > MOST_FREQUENCIES)
            return fail_input(
                error,
                "--response %.80s: give up to %d positive angular frequencies, as in 6,8,10, or as "
                "FROM:TO:N for N of them",
                list, MOST_FREQUENCIES);
        for (int k = 0; k < (int)range[2]; k++)
            APPEND(study->frequencies, study->frequency_count,
                   k ? range[0] + (range[1] - range[0]) * k / (range[2] - 1) : range[0]);
        if (!*text)
            return true;
    }
}

static bool read_follow(StudyOptions *study, const char *value, Error *error)
{
    const char *equals = strchr(value, '='), *text = equals ? equals + 1 : "";
    double range[2];
    if (equals == value || read_range(&text, range, 2) != 2 || *text || range[0] == range[1])
        return fail_input(error, "--follow %.80s: give a name and two different numbers, as in Re=10:100",
                          value);
    study->parameter = text_format("%.*s", (int)(equals - value), value);
    study->first = range[0];
    study->last = range[1];
    return true;
}

bool study_options_read(StudyOptions *study, const Arguments *arguments, Error *error)
{
    const char *eigen = arguments_value(arguments, "eigen"),
               *response = arguments_value(arguments, "response"),
               *follow = arguments_value(arguments, "follow");
    double count = 0;
    if (!arguments_number(arguments, "eigen", &count, error) ||
        !arguments_number(arguments, "near", &study->near, error))
        return false;
    if (eigen && (count < 1 || count > MOST_EIGENVALUES || count != floor(count)))
        return fail_input(error, "--eigen %s: give a whole number from 1 to %d", eigen, MOST_EIGENVALUES);
    if (!eigen && arguments_value(arguments, "near"))
        return fail_input(error, "--near says where to seek eigenvalues; add --eigen N");
    if (response && follow)
        return fail_input(
            error, "--response is about one steady state, so it does not go with --follow; make a run for "
                   "each value with --set");
    study->eigen_count = (int)count;
    study->near = fabs(study->near);
    return (!response || read_frequencies(study, response, error)) &&
           (!follow || read_follow(study, follow, error));
}

void study_options_clear(StudyOptions *study)
{
    free(study->frequencies);
    free(study->parameter);
    *study = (StudyOptions){0};
}

Case *study_read_case(const StudyOptions *study, const char *path, const char *const *settings,
                      int setting_count, const char *stored, Error *error)
{
    static const char *const timeless[] = {"time.step=", "time.end=", "time.tolerance="};
    const char **all = NEW(const char *, setting_count + COUNT_OF(timeless) + 1);
    char *first = study->parameter ? text_format("%s=%.17g", study->parameter, study->first) : NULL;
    int count = 0;
    for (int k = 0; k < setting_count; k++)
        all[count++] = settings[k];
    for (int k = 0; study_is_wanted(study) && k < COUNT_OF(timeless); k++)
        all[count++] = timeless[k];
    if (first)
        all[count++] = first;
    Case *setup = case_read_again(path, all, count, stored, error);
    free(first);
    free((void *)all);
    return setup;
}
