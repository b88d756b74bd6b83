/* The kernel's algorithm in C, only as a yardstick for speed. Nothing plans with it. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static int64_t *filled(int64_t length) {
    return memset(malloc((length + 1) * sizeof(int64_t)), -1, length * sizeof(int64_t));
}

/* Uses up `room`. Returns the order, which the caller frees, or NULL if stuck. */
int64_t *order_edges(int64_t n, int64_t m, int64_t *room, const int64_t *source,
                     const int64_t *target) {
    int64_t *first = filled(n), *next = filled(m), *path = filled(2 * m), *order = filled(m);
    int64_t lo = m, mid = m, hi = m, done = 0, root = 0, here = 0;
    for (int64_t edge = 0; edge < m; edge++) {
        next[edge] = first[source[edge]];
        first[source[edge]] = edge;
        room[source[edge]]--;
    }
    while (root < n) {
        int64_t edge = first[here];
        if (edge >= 0) {
            first[here] = next[edge];
            path[hi++] = edge;
            here = target[edge];
        } else if (lo == hi) {
            here = ++root;
        } else if (room[here] > 0) {
            edge = order[done++] = path[--hi];
            room[here]--;
            room[here = source[edge]]++;
            if (mid > hi) mid = hi;
        } else if (mid < hi) {
            edge = path[--hi];
            path[--lo] = edge;
            here = source[edge];
        } else {
            free(order);
            order = NULL;
            break;
        }
    }
    free(first);
    free(next);
    free(path);
    return order;
}

void release(int64_t *order) { free(order); }
