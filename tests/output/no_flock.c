/* Loaded with LD_PRELOAD, this stands in for a network file system that has no locks. */
#include <errno.h>

int flock(int descriptor, int operation);

int flock(int descriptor, int operation)
{
    (void)descriptor;
    (void)operation;
    errno = ENOLCK;
    return -1;
}
