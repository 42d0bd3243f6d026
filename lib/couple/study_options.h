/* The options --eigen, --near, --response and --follow. Each asks for a study of the steady state. */
#ifndef FLOTSAM_COUPLE_STUDY_OPTIONS_H
#define FLOTSAM_COUPLE_STUDY_OPTIONS_H

#include "base/options.h"
#include "case/case.h"

/* Start from {0}, which asks for none, and release with study_options_clear. */
typedef struct {
    int eigen_count;
    double near;
    int frequency_count;
    double *frequencies;
    char *parameter; /* the name that --follow changes, or NULL */
    double first, last;
} StudyOptions;

bool study_options_read(StudyOptions *study, const Arguments *arguments, Error *error);
void study_options_clear(StudyOptions *study);

static inline bool study_is_wanted(const StudyOptions *study)
{
    return study->eigen_count || study->frequency_count || study->parameter;
}

/* As case_read_again. For a study the case loses its [time] section, and --follow's parameter has its first
 * value. */
Case *study_read_case(const StudyOptions *study, const char *path, const char *const *settings,
                      int setting_count, const char *stored, Error *error);

#endif
