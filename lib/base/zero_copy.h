/* Zero-copy writes to a pipe, by Linux's vmsplice. The reader copies the bytes straight from the writer's
 * memory, which must therefore not change until they have been read. That holds in the pipeline of `couple
 * --loop`, where each frame has come back before the next one is sent. */
#ifndef FLOTSAM_BASE_ZERO_COPY_H
#define FLOTSAM_BASE_ZERO_COPY_H

#include <stdbool.h>
#include <stdio.h>
#include <sys/types.h>

/* couple sets this variable for the stages of --loop. */
#define ZERO_COPY_VARIABLE "FLOTSAM_IN_LOOP"

/* As write(), but zero-copy if the file is a pipe and the block is large. A small block may be stdio's own
 * buffer, which is about to be reused, so it is always copied. */
ssize_t zero_copy_write(int file, const char *data, size_t size);

/* A stream that writes to standard output with zero_copy_write, or NULL unless this process is a stage of a
 * loop and writes to a pipe. The caller closes it. */
FILE *zero_copy_output(void);
/* Marks the reading end of a pipe, with a lock, to tell the writer that couple or one of the library's stages
 * reads it directly. Frames then pass from memory to memory, and need no checksum. Outside a loop it does
 * nothing, and returns false. */
bool zero_copy_mark(int file);
/* Whether the pipe of which `file` is the writing end has been marked by its reader. */
bool zero_copy_is_marked(int file);

/* Waits until all that was written to standard output has been read, or the reader has gone. The memory that
 * was written may then change. */
void zero_copy_wait_until_read(void);

#endif
