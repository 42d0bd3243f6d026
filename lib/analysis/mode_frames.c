/* Combines the steady frame with a mode's real and imaginary parts. */
#include "analysis/mode_frames.h"

#include "base/output.h"
#include "couple/mode_frame.h"
#include "frame/arrays.h"
#include "post/numbers.h"
#include "post/run.h"

#include <limits.h>
#include <math.h>

enum { PHASES = 24 };

/* Sets the six arrays of `frame` to Re(factor mode), plus the steady state in the first `with_steady` of
 * them. */
static bool combine(const Frame *steady, const Frame *mode, double complex factor, int with_steady,
                    Frame *frame, Error *error)
{
    const double *imaginary = frame_reals(mode, FRAME_MODE_IMAGINARY, EXTENT(ANY_SIZE), error);
    long left = frame_size(mode, FRAME_MODE_IMAGINARY, 0);
    for (int a = 0; imaginary && a < MODE_ARRAYS; a++) {
        const Array *array = frame_find(steady, MODE_ARRAY_NAMES[a]);
        const long count = array ? extent_count(array->extent) : 0;
        const double *base = array ? frame_reals(steady, array->name, array->extent, NULL) : NULL,
                     *real = base ? frame_reals(mode, array->name, array->extent, NULL) : NULL;
        if (!real || (left -= count) < 0)
            return fail_input(
                error, "the mode does not match the run's first frame; give one run, as couple stored it");
        double *values = frame_put_reals(frame, array->name, array->extent, NULL);
        for (long k = 0; k < count; k++)
            values[k] = (a < with_steady ? base[k] : 0) +
                        creal(factor * CMPLX(real[k] - (a < MODE_PLACES ? base[k] : 0), *imaginary++));
    }
    return imaginary != NULL;
}

/* A mode that does not oscillate is swung to and fro all the same, in a time of 2 pi. */
static bool write_period(const Frame *steady, const Frame *mode, const Output *output, Error *error)
{
    Frame frame = {0};
    frame_copy(&frame, mode);
    frame_remove(&frame, FRAME_MODE_IMAGINARY);
    const double *rate = frame_reals(mode, FRAME_MODE_RATE, EXTENT(2), error);
    double *row = rate ? frame_reals(&frame, FRAME_SERIES_VALUES, EXTENT(ANY_SIZE), error) : NULL;
    bool ok = row != NULL;
    for (int k = 0; ok && k < PHASES; k++) {
        const double phase = 2 * M_PI * k / PHASES;
        frame_put_real(&frame, FRAME_TIME, row[0] = rate[1] > 0 ? phase / rate[1] : phase);
        frame_put_integer(&frame, FRAME_STEP, k);
        ok = combine(steady, mode, cexp(I * phase), MODE_PLACES, &frame, error) &&
             frame_write(&frame, output->file, output->name, error);
    }
    frame_clear(&frame);
    return ok;
}

static bool write_disturbed(const Frame *steady, const Frame *mode, double amount, const Output *output,
                            Error *error)
{
    Frame frame = {0};
    frame_copy(&frame, steady);
    const bool ok = combine(steady, mode, amount, MODE_ARRAYS, &frame, error) &&
                    frame_write(&frame, output->file, output->name, error);
    frame_clear(&frame);
    return ok;
}

bool mode_frames_write(const Arguments *arguments, const char *marker, Error *error)
{
    Run run = {0};
    Frame steady = {0};
    Output output = {0};
    int wanted = 1, count = 0;
    double amount = NAN;
    bool ok =
        (!arguments_value(arguments, "plot") ||
         fail_input(error, "--mode writes a run, so leave out --plot, and give that run to post plot")) &&
        option_count(arguments, "mode", 1, INT_MAX, &wanted, error) &&
        arguments_number(arguments, "add", &amount, error) &&
        run_open(&run, arguments_operand(arguments, 0), error);
    while (ok && count < wanted && run_next(&run)) {
        if (!steady.count)
            frame_copy(&steady, &run.frame);
        count += frame_find(&run.frame, marker) && frame_find(&run.frame, FRAME_MODE_IMAGINARY);
    }
    ok = ok &&
         (count == wanted || fail_input(error, "--mode %d: %s has %d such modes; --follow stores none",
                                        wanted, run.reader.name, count)) &&
         output_open(&output, arguments_value(arguments, "output"), true, error) &&
         (isnan(amount) ? write_period(&steady, &run.frame, &output, error)
                        : write_disturbed(&steady, &run.frame, amount, &output, error));
    while (ok && run_next(&run))
        continue; /* so that couple is not cut off in a pipe */
    frame_clear(&steady);
    return run_close(&run, output_close(&output, ok, error), error);
}
