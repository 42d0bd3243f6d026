/* Tries vmsplice, and falls back to write. The stream is one of glibc's custom streams (fopencookie). */
#include "base/zero_copy.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>

enum { LEAST_ZERO_COPY_BYTES = 4 * BUFSIZ };

ssize_t zero_copy_write(int file, const char *data, size_t size)
{
    if (size >= LEAST_ZERO_COPY_BYTES) {
        /* The union drops the const, which an iovec lacks. vmsplice ignores the file's O_NONBLOCK, so its own
         * flag is set to match. */
        const union {
            const char *given;
            void *base;
        } block = {data};
        const ssize_t spliced = vmsplice(file, &(struct iovec){block.base, size}, 1,
                                         fcntl(file, F_GETFL) & O_NONBLOCK ? SPLICE_F_NONBLOCK : 0);
        if (spliced >= 0 || errno == EAGAIN)
            return spliced;
    }
    return write(file, data, size);
}

static ssize_t write_all(void *cookie, const char *data, size_t size)
{
    (void)cookie;
    for (size_t done = 0; done < size;) {
        const ssize_t written = zero_copy_write(STDOUT_FILENO, data + done, size - done);
        if (written < 0)
            return 0;
        done += (size_t)written;
    }
    return (ssize_t)size;
}

static bool is_pipe_in_loop(int file)
{
    struct stat status;
    return getenv(ZERO_COPY_VARIABLE) && fstat(file, &status) == 0 && S_ISFIFO(status.st_mode);
}

bool zero_copy_mark(int file)
{
    return is_pipe_in_loop(file) && fcntl(file, F_SETLK, &(struct flock){.l_type = F_RDLCK}) == 0;
}

bool zero_copy_is_marked(int file)
{
    struct flock lock = {.l_type = F_WRLCK};
    return fcntl(file, F_GETLK, &lock) == 0 && lock.l_type == F_RDLCK;
}

FILE *zero_copy_output(void)
{
    if (!is_pipe_in_loop(STDOUT_FILENO))
        return NULL;
    return fopencookie(NULL, "w", (cookie_io_functions_t){.write = write_all});
}

void zero_copy_wait_until_read(void)
{
    struct pollfd broken = {.fd = STDOUT_FILENO};
    int unread = 0;
    while (ioctl(STDOUT_FILENO, FIONREAD, &unread) == 0 && unread > 0 && poll(&broken, 1, 1) == 0)
        unread = 0;
}
