/* post style: prints style.gp, so that a user's own gnuplot scripts can match post's pictures. */
#include "base/output.h"
#include "plot/embedded.h"
#include "plot/plot.h"

bool post_style(const Arguments *arguments, Error *error)
{
    Output output = {0};
    const bool ok = output_open(&output, arguments_value(arguments, "output"), false, error);
    if (ok)
        fputs(POST_STYLE, output.file);
    return output_close(&output, ok, error);
}
