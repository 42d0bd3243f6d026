/* Loads the selected frames one at a time, so that memory does not grow with the length of the run. */
#include "post/tabulate.h"

#include "post/run.h"

bool snapshots_tabulate(const Arguments *arguments, Tabulation tabulation, Error *error)
{
    Run run = {.takes_mesh = tabulation.takes_mesh};
    Table table = {0};
    Snapshot snapshot = {0};
    Selection selection;
    bool ok = selection_parse(arguments, &selection, error) &&
              run_open(&run, arguments_operand(arguments, 0), error) && table_open(&table, arguments, error);
    while (ok && run_next_selected(&run, selection))
        ok = (snapshot_load(&snapshot, &run.frame, error) &&
              tabulation.rows(tabulation.context, &snapshot, &table, error)) ||
             fail_within(error, "%s", run.reader.name);
    ok = ok && run_require_stored(&run, run.selected_count, error) &&
         (!tabulation.finish || tabulation.finish(tabulation.context, error));
    snapshot_clear(&snapshot);
    return run_close(&run, table_close(&table, ok, error), error);
}
