/* Reads and writes frames as bytes, in the same format for files (.flo) and pipes. A frame is a text header
 * that lists its arrays, then their binary data, then a CRC-32. papers/manual/stream.md specifies the
 * format. */
#ifndef FLOTSAM_FRAME_STREAM_H
#define FLOTSAM_FRAME_STREAM_H

#include "frame/frame.h"

#include <stdio.h>

/* The first bytes of every frame. */
#define FRAME_MAGIC "flotsam "

/* The name of each ArrayType in a frame's header. */
extern const char *const ARRAY_TYPE_NAMES[ARRAY_TEXT + 1];

typedef enum {
    READ_FRAME, /* a whole frame was read, and its checksum is correct */
    READ_END,   /* the stream ended between frames */
    READ_CUT,   /* the stream ended inside a frame; the error says where */
    READ_BAD    /* the stream is corrupt or unreadable; the error says how */
} ReadResult;

typedef struct {
    FILE *file;
    const char *name; /* for messages; borrowed */
    long frames;      /* whole frames read so far */
    long offset;      /* the position of the byte after the last whole frame */
    bool takes_bare;  /* whether to accept "bare" frames, which have no checksum (see frame_send) */
} Reader;

/* A path of NULL or "-" means standard input, which must not be a terminal. */
bool reader_open(Reader *reader, const char *path, Error *error);
/* A zeroed Reader is accepted. */
void reader_close(Reader *reader);
/* Reads the next frame in place of the contents of `frame`. On any result but READ_FRAME, `frame` is
 * unchanged. */
ReadResult reader_next(Reader *reader, Frame *frame, Error *error);

/* Writes and flushes one frame. `name` names the destination in messages. */
bool frame_write(const Frame *frame, FILE *file, const char *name, Error *error);
/* As frame_write, but a `bare` frame has no checksum, which would take as long to compute as the frame takes
 * to cross a pipe. Send a bare frame only to a reader that has asked for them, and never store one. */
bool frame_send(const Frame *frame, bool bare, FILE *file, const char *name, Error *error);

#endif
