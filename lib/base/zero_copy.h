/* Writing to a pipe without a copy: the reader takes the bytes from the writer's own memory, which must not
 * change until then. That holds round couple's loop, where a frame has come back before the next one leaves.
 */
#ifndef FLOTSAM_BASE_ZERO_COPY_H
#define FLOTSAM_BASE_ZERO_COPY_H

#include <stdbool.h>
#include <stdio.h>
#include <sys/types.h>

/* couple sets this variable for the stages of --loop. */
#define ZERO_COPY_VARIABLE "FLOTSAM_IN_LOOP"

/* As write, but it lends a block that is too large to be stdio's own buffer, if the file is a pipe. */
ssize_t zero_copy_write(int file, const char *data, size_t size);

/* A stream on standard output that writes so, or NULL if this is no stage of a loop. The caller closes it. */
FILE *zero_copy_output(void);
/* Marks a pipe, by a lock on its reading end, as read by couple or a stage itself: what is lent to it then
 * goes from memory to memory. False, and no mark, outside a loop. */
bool zero_copy_mark(int file);
/* Whether the pipe that this writes to is so marked. */
bool zero_copy_is_marked(int file);

/* Waits until all that was written there has been read, or never can be. */
void zero_copy_wait_until_read(void);

#endif
