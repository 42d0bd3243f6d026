/* The text of style.gp, report.html, report.css and report.js, which is built into the program so that it
 * needs no installed data files. */
#ifndef FLOTSAM_PLOT_EMBEDDED_H
#define FLOTSAM_PLOT_EMBEDDED_H

extern const char POST_STYLE[], REPORT_PAGE[], REPORT_CSS[], REPORT_SCRIPT[];

#endif
