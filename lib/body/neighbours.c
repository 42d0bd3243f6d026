/* Sweep and prune: the balls and their periodic images are sorted along the axis on which they are most
 * spread, and each is compared only with those that begin before it ends. */
#include "body/neighbours.h"

#include "base/list.h"
#include "base/vector.h"

typedef struct {
    Ball ball;
    double image[3], start;
    int index, order;
    bool nearest;
} BallImage;

int neighbours_images(const Domain *domain, const double x[3], const double origin[3],
                      double images[MOST_IMAGES][3])
{
    int count = 1;
    vector_zero(3, images[0]);
    for (int p = 0; p < domain->period_count; p++) {
        const double *period = domain->periods[p], square = vector_dot(3, period, period);
        /* Two pairs of sides may have the same period. */
        bool repeated = false;
        for (int q = 0; q < p; q++)
            repeated |= fabs(fabs(vector_dot(3, period, domain->periods[q])) - square) < 1e-6 * square;
        if (repeated)
            continue;
        const double turns = round((vector_dot(3, origin, period) - vector_dot(3, x, period)) / square);
        for (int k = 3 * count - 1; k >= 0; k--) {
            vector_copy(3, images[k % count], images[k]);
            vector_add(3, turns + (k < count ? 0 : k < 2 * count ? 1 : -1), period, images[k]);
        }
        count *= 3;
    }
    return count;
}

static int widest_axis(int count, const Ball *balls)
{
    double spread[3] = {0};
    for (const Ball *ball = balls; ball < balls + count; ball++)
        for (int i = 0; i < 3; i++)
            spread[i] += fabs(ball->centre[i] - balls->centre[i]);
    return spread[2] > fmax(spread[0], spread[1]) ? 2 : spread[1] > spread[0];
}

static int compare_starts(const void *first, const void *second)
{
    const BallImage *a = first, *b = second;
    return a->start < b->start ? -1 : a->start > b->start ? 1 : a->order - b->order;
}

static BallImage *sorted_images(const Domain *domain, int ball_count, const Ball *balls, int *count)
{
    const int axis = widest_axis(ball_count, balls);
    BallImage *list = NULL;
    for (int index = 0; index < ball_count; index++) {
        double images[MOST_IMAGES][3];
        const int image_count = neighbours_images(domain, balls[index].centre, balls->centre, images);
        for (int k = 0; k < image_count; k++) {
            BallImage entry = {.ball = balls[index], .index = index, .order = *count, .nearest = k == 0};
            vector_copy(3, images[k], entry.image);
            vector_add(3, 1, images[k], entry.ball.centre);
            entry.start = entry.ball.centre[axis] - entry.ball.radius;
            APPEND(list, *count, entry);
        }
    }
    if (list)
        qsort(list, (size_t)*count, sizeof *list, compare_starts);
    return list;
}

NeighbourPair *neighbours_find(const Domain *domain, int ball_count, const Ball *balls, int *count)
{
    int size = 0;
    BallImage *list = sorted_images(domain, ball_count, balls, &size);
    NeighbourPair *pairs = NULL;
    *count = 0;
    for (int i = 0; i < size; i++)
        for (int j = i + 1; j < size && list[j].start < list[i].start + 2 * list[i].ball.radius; j++) {
            const BallImage *a = &list[list[i].index > list[j].index ? i : j], *b = &list[i + j - (a - list)];
            if (!a->nearest || a->index == b->index ||
                vector_distance(3, a->ball.centre, b->ball.centre) >= a->ball.radius + b->ball.radius)
                continue;
            NeighbourPair pair = {.balls = {a->index, b->index}};
            for (int k = 0; k < 3; k++)
                pair.image[k] = b->image[k] - a->image[k];
            APPEND(pairs, *count, pair);
        }
    free(list);
    return pairs;
}
