/* The text files beside this one that the program carries within it. */
#ifndef FLOTSAM_PLOT_EMBEDDED_H
#define FLOTSAM_PLOT_EMBEDDED_H

extern const char POST_STYLE[], REPORT_PAGE[], REPORT_CSS[], REPORT_SCRIPT[];

#endif
