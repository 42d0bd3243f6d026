/* Wraps MPI's reduction and broadcast on MPI_COMM_WORLD. */
#include "cluster/ranks.h"

#include "base/memory.h"

#include <mpi.h>
#include <poll.h>

/* MPI's counts are ints, so a long array is sent in chunks of this many items. */
enum { CHUNK = 1 << 24 };

int ranks_count(void)
{
    int count = 1;
    MPI_Comm_size(MPI_COMM_WORLD, &count);
    return count;
}

int ranks_own(void)
{
    int rank = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    return rank;
}

static int chunk_size(long left)
{
    return left < CHUNK ? (int)left : CHUNK;
}

void ranks_sum(long count, double *values)
{
    for (long done = 0; done < count; done += CHUNK)
        MPI_Allreduce(MPI_IN_PLACE, values + done, chunk_size(count - done), MPI_DOUBLE, MPI_SUM,
                      MPI_COMM_WORLD);
}

int ranks_broadcast_int(int value)
{
    MPI_Request request;
    MPI_Ibcast(&value, 1, MPI_INT, 0, MPI_COMM_WORLD, &request);
    for (int done = ranks_own() == 0; !done; poll(NULL, 0, !done))
        MPI_Request_get_status(request, &done, MPI_STATUS_IGNORE);
    MPI_Wait(&request, MPI_STATUS_IGNORE);
    return value;
}

static void broadcast(long bytes, void *data)
{
    for (long done = 0; done < bytes; done += CHUNK)
        MPI_Bcast((char *)data + done, chunk_size(bytes - done), MPI_BYTE, 0, MPI_COMM_WORLD);
}

void ranks_broadcast_frame(Frame *frame)
{
    const bool is_root = ranks_own() == 0;
    int count = frame->count;
    broadcast(sizeof count, &count);
    Array *arrays = is_root ? COPY(Array, frame->arrays, count) : NEW(Array, count);
    broadcast(count * (long)sizeof(Array), arrays);
    if (!is_root)
        frame_clear(frame);
    for (const Array *array = arrays; array < arrays + count; array++)
        broadcast((long)array_bytes(array),
                  is_root ? array->data : frame_reserve(frame, array->name, array->type, array->extent));
    free(arrays);
}
