/* Frames as bytes, the same in a file and in a pipe. papers/manual/stream.md gives the format. */
#ifndef FLOTSAM_FRAME_STREAM_H
#define FLOTSAM_FRAME_STREAM_H

#include "frame/frame.h"

#include <stdio.h>

/* Every frame begins so. */
#define FRAME_MAGIC "flotsam "

/* What a header calls each ArrayType. */
extern const char *const ARRAY_TYPE_NAMES[ARRAY_TEXT + 1];

typedef enum {
    READ_FRAME, /* a whole frame, whose checksum holds */
    READ_END,   /* the stream ended between frames */
    READ_CUT,   /* it ended inside one; the error says so */
    READ_BAD    /* anything else; the error says what */
} ReadResult;

typedef struct {
    FILE *file;
    const char *name; /* for messages; borrowed */
    long frames;      /* whole frames read so far */
    long offset;      /* the byte after the last of them */
    bool takes_bare;  /* whether a frame may lack its checksum */
} Reader;

/* A path of NULL or "-" is standard input, which must not be a terminal. */
bool reader_open(Reader *reader, const char *path, Error *error);
/* Accepts a zeroed Reader. */
void reader_close(Reader *reader);
/* Replaces the frame's arrays. Unless it returns READ_FRAME, the frame is left as it was. */
ReadResult reader_next(Reader *reader, Frame *frame, Error *error);

/* Writes and flushes one frame. `name` is the destination's, for messages. */
bool frame_write(const Frame *frame, FILE *file, const char *name, Error *error);
/* The same; but a `bare` frame has no checksum, which takes as long as a pipe does. It is only for a reader
 * that has asked, and is never stored. */
bool frame_send(const Frame *frame, bool bare, FILE *file, const char *name, Error *error);

#endif
