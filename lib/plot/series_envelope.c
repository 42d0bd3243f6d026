#include "plot/series_envelope.h"

#include "base/memory.h"
#include "base/text.h"
#include "frame/arrays.h"

#include <math.h>
#include <string.h>

enum { MOST_SPANS = 2048, MOST_HIGHLIGHTS = 6 };

static EnvelopeBin *span_at(const SeriesEnvelope *history, int span, int column)
{
    return &history->spans[(long)span * history->last.names.count + column];
}

static EnvelopeBin merged(EnvelopeBin early, const EnvelopeBin *late)
{
    if (late->least[1] < early.least[1])
        memcpy(early.least, late->least, sizeof early.least);
    if (late->greatest[1] > early.greatest[1])
        memcpy(early.greatest, late->greatest, sizeof early.greatest);
    return early;
}

static void halve(SeriesEnvelope *history)
{
    history->span_count /= 2;
    history->rows_per_span *= 2;
    for (int span = 0; span < history->span_count; span++)
        for (int column = 0; column < history->last.names.count; column++)
            *span_at(history, span, column) =
                merged(*span_at(history, 2 * span, column), span_at(history, 2 * span + 1, column));
}

bool series_envelope_add(SeriesEnvelope *history, const Frame *frame, Error *error)
{
    if (!frame_has_series(frame))
        return true;
    if (!row_from_frame(&history->last, frame, error))
        return false;
    if (!history->rows) {
        history->spans = NEW(EnvelopeBin, MOST_SPANS * (long)history->last.names.count);
        history->rows_per_span = 1;
    }
    const bool fresh = history->rows++ % history->rows_per_span == 0;
    if (fresh && history->span_count == MOST_SPANS)
        halve(history);
    history->span_count += fresh;
    const double time = frame_real(frame, FRAME_TIME, 0);
    for (int column = 0; column < history->last.names.count; column++) {
        const double value = history->last.values[column];
        const EnvelopeBin step = {value, {time, value}, {time, value}};
        EnvelopeBin *span = span_at(history, history->span_count - 1, column);
        *span = fresh ? step : merged(*span, &step);
    }
    return true;
}

void series_envelope_clear(SeriesEnvelope *history)
{
    row_clear(&history->last);
    free(history->spans);
    *history = (SeriesEnvelope){0};
}

static void add_later(Curve *curve, const double point[2])
{
    if (isfinite(point[0]) && isfinite(point[1]) &&
        (!curve->count || point[0] > curve->points[curve->count - 1][0]))
        curve_add(curve, point);
}

void series_envelope_curve(const SeriesEnvelope *history, int column, Curves *curves)
{
    Curve *curve = curves_start(curves, column);
    for (int i = 0; i < history->span_count; i++) {
        const EnvelopeBin *span = span_at(history, i, column);
        const bool rising = span->least[0] < span->greatest[0];
        add_later(curve, rising ? span->least : span->greatest);
        add_later(curve, rising ? span->greatest : span->least);
    }
    add_later(curve, (double[]){row_value(&history->last, "t"), history->last.values[column]});
}

void series_envelope_path(const SeriesEnvelope *history, const char *across, const char *up, double until,
                          Curves *curves)
{
    const Words *names = &history->last.names;
    const int t = words_find(names, "t"), x = words_find(names, across), y = words_find(names, up);
    if (t < 0 || x < 0 || y < 0)
        return;
    Curve *curve = curves_start(curves, 0);
    for (int i = 0; i < history->span_count && span_at(history, i, t)->first <= until; i++)
        curve_add(curve, (double[]){span_at(history, i, x)->first, span_at(history, i, y)->first});
}

/* How far the column varies, if its name ends in one of the endings; else 0. */
static double variation(const SeriesEnvelope *history, int column, const char *const endings[3])
{
    const char *ending = strrchr(history->last.names.items[column], '.');
    bool wanted = false;
    for (int i = 0; ending && i < 3; i++)
        wanted |= strcmp(ending + 1, endings[i]) == 0;
    EnvelopeBin all = *span_at(history, 0, column);
    for (int i = 1; wanted && i < history->span_count; i++)
        all = merged(all, span_at(history, i, column));
    return wanted ? all.greatest[1] - all.least[1] : 0;
}

Words series_envelope_highlights(const SeriesEnvelope *history)
{
    static const char *const KINDS[][3] = {{"x", "y", "z"}, {"angle", "", ""}, {"fx", "fy", "fz"}};
    const Words *names = &history->last.names;
    Words chosen = {0};
    for (int kind = 0; kind < COUNT_OF(KINDS) && !chosen.count; kind++) {
        double most = 0;
        for (int i = 0; i < names->count; i++)
            most = fmax(most, variation(history, i, KINDS[kind]));
        for (int i = 0; i < names->count && chosen.count < MOST_HIGHLIGHTS; i++)
            if (variation(history, i, KINDS[kind]) > most / 20)
                words_add(&chosen, names->items[i], strlen(names->items[i]));
    }
    if (!chosen.count && words_find(names, "energy") >= 0)
        words_split(&chosen, "energy", ",");
    return chosen;
}
