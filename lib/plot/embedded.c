/* Includes each text file as a NUL-terminated array, by the assembler's .incbin directive. */
#include "plot/embedded.h"

/* Paths are relative to the folder in which make runs. */
#define EMBED(name, path)                                                                                    \
    __asm__(".pushsection .rodata\n.global " #name "\n.type " #name ", %object\n" #name ":\n.incbin \"" path \
            "\"\n.byte 0\n.size " #name ", . - " #name "\n.popsection")

EMBED(POST_STYLE, "lib/plot/style.gp");
EMBED(REPORT_PAGE, "lib/plot/report.html");
EMBED(REPORT_CSS, "lib/plot/report.css");
EMBED(REPORT_SCRIPT, "lib/plot/report.js");
