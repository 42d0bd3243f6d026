/* Fills a row from a frame's series.names and series.values, or from a line of CSV. */
#include "post/row.h"

#include "base/memory.h"
#include "frame/arrays.h"
#include "post/table.h"

#include <math.h>
#include <string.h>

bool frame_has_series(const Frame *frame)
{
    return frame_find(frame, FRAME_SERIES_NAMES) != NULL;
}

bool row_from_frame(Row *row, const Frame *frame, Error *error)
{
    if (!frame_has_series(frame))
        return fail_input(error,
                          "the frame has no series: couple adds that to a finished step, so a pass made "
                          "by hand has only fields, for post probe or post dump");
    const char *text = frame_text(frame, FRAME_SERIES_NAMES, error);
    if (!text)
        return false;
    Words names = {0};
    words_split(&names, text, "\n");
    const double *values = frame_reals(frame, FRAME_SERIES_VALUES, EXTENT(names.count), error);
    const bool ok =
        values &&
        (names.count > 0 || fail_input(error, "the frame's series has no columns; make it again")) &&
        (!row->names.count || words_equal(&row->names, &names) || fail_input(error, COLUMNS_CHANGE));
    if (ok) {
        row_clear(row);
        *row = (Row){names, COPY(double, values, names.count)};
    } else {
        words_clear(&names);
    }
    return ok;
}

void row_clear(Row *row)
{
    words_clear(&row->names);
    free(row->values);
    row->values = NULL;
}

double row_value(const Row *row, const char *name)
{
    const int column = words_find(&row->names, name);
    return column < 0 ? NAN : row->values[column];
}

/* The first call reads the whole table. For a table, reader->frames counts the rows that have been given. */
static bool next_table_row(Run *run, Row *row)
{
    Reader *reader = &run->reader;
    const CsvTable *table = &run->table;
    if (!reader->frames) {
        if (!csv_read(&run->table, reader->file, reader->name, &run->damage))
            return false;
        for (int i = 0; i < table->column_count; i++)
            words_add(&row->names, table->names[i], strlen(table->names[i]));
        row->values = RESIZE(double, row->values, table->column_count);
    }
    if (reader->frames == table->row_count)
        return false;
    memcpy(row->values, table->values + reader->frames++ * table->column_count,
           (size_t)table->column_count * sizeof(double));
    return true;
}

bool run_next_row(Run *run, Row *row)
{
    if (run->kind == INPUT_TABLE)
        return next_table_row(run, row);
    if (!run_next(run))
        return false;
    if (row_from_frame(row, &run->frame, &run->damage))
        return true;
    return fail_within(&run->damage, "%s: frame %ld", run->reader.name, run->reader.frames--);
}
