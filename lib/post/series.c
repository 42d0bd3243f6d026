/* post series: writes a run's time series as CSV, with a row for each step. */
#include "post/post.h"
#include "post/row.h"
#include "post/table.h"

static bool series_row(const Row *row, const Words *wanted, Table *table, Error *error)
{
    const Words *names = wanted->count ? wanted : &row->names;
    for (int i = 0; i < names->count; i++) {
        const int column = wanted->count ? words_require(&row->names, names->items[i], "column", error) : i;
        if (column < 0)
            return false;
        table_number(table, names->items[i], row->values[column]);
    }
    return table_end_row(table, error);
}

bool post_series(const Arguments *arguments, Error *error)
{
    Run run = {0};
    Table table = {0};
    Row row = {0};
    Words wanted = {0};
    bool ok = run_open(&run, arguments_operand(arguments, 0), error) && table_open(&table, arguments, error);
    while (ok && run_next(&run)) {
        ok = row_from_frame(&row, &run.frame, error);
        if (!wanted.count)
            words_read_option(&wanted, arguments, "column", &row.names);
        ok = (ok && series_row(&row, &wanted, &table, error)) || fail_within(error, "%s", run.reader.name);
    }
    words_clear(&wanted);
    row_clear(&row);
    return run_close(&run, table_close(&table, ok && run.reader.frames, error), error);
}
