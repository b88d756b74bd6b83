/* A linear port in C, for `conform --scale`. It reads only the JSON that `conform` writes.
 * With -DINDEX=uint16_t, items are numbered in 16 bits. */

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifndef INDEX
#define INDEX long
#endif

static char *text;
static char **names;
static long *slots, slot_count;

static void *zeros(long count) { return calloc(count + 1, sizeof(long)); }

/* Ends the string that opens at or after `*at`, and returns it with its escapes left in. */
static char *next_string(char **at) {
    char *start = strchr(*at, '"'), *end;
    if (!start) return NULL;
    for (end = ++start; *end != '"'; end++) end += *end == '\\';
    *end = 0;
    *at = end + 1;
    return start;
}

/* The cell of the hash table that has, or will have, this warehouse's number plus 1. */
static long *slot(const char *name) {
    uint64_t hash = 14695981039346656037u;
    for (const char *c = name; *c; c++) hash = (hash ^ (unsigned char)*c) * 1099511628211u;
    while (slots[hash % slot_count] && strcmp(names[slots[hash % slot_count] - 1], name)) hash++;
    return &slots[hash % slot_count];
}

static int infeasible(void) { return puts("{\"verdict\": \"infeasible\"}") < 0; }

int main(void) {
    long size = 0, rows = 1, n = 0, m = 0, limit = -1, home = 0;
    for (long room = 4096; !feof(stdin); room *= 2) {
        text = realloc(text, room + 1);
        size += fread(text + size, 1, room - size, stdin);
    }
    text[size] = 0;
    for (char *c = text; *c; c++) rows += *c == '{';
    names = zeros(rows), slots = zeros(slot_count = 2 * rows);
    char **ids = zeros(rows), *at = text, *key, *id = NULL;
    long *free_now = zeros(rows), *free_at_end = zeros(rows), *source = zeros(rows),
         *target = zeros(rows), *first = zeros(rows), *next = zeros(rows);
    while ((key = next_string(&at))) {
        if (!strcmp(key, "id")) id = next_string(&at);
        else if (!strcmp(key, "max_moves")) limit = atol(at + 1);
        else if (!strcmp(key, "from")) home = *slot(next_string(&at)) - 1;
        else if (!strcmp(key, "capacity")) {
            free_now[n] = free_at_end[n] = atol(at + 1);
            names[n++] = id;
            *slot(id) = n;
        } else if (!strcmp(key, "to")) {
            long there = *slot(next_string(&at)) - 1;
            free_now[home]--;
            if (--free_at_end[there] < 0) return infeasible();
            if (home == there) continue;
            m++; /* items count from 1, so that 0 ends a list */
            ids[m] = id, source[m] = home, target[m] = there;
            next[m] = first[home], first[home] = m;
        }
    }
    if (limit >= 0 && m > limit) return infeasible();

    INDEX *path = zeros(2 * m), *order = zeros(m);
    long lo = m, mid = m, hi = m, done = 0;
    for (long root = 0; root < n; root++) {
        for (long here = root; first[here] || lo < hi;) {
            long item = first[here];
            if (item) {
                first[here] = next[item];
                path[hi++] = item;
                here = target[item];
            } else if (free_now[here] > 0) {
                order[done++] = item = path[--hi];
                free_now[here]--;
                free_now[here = source[item]]++;
                if (mid > hi) mid = hi;
            } else if (mid < hi) {
                path[--lo] = item = path[--hi];
                here = source[item];
            } else return infeasible();
        }
    }
    printf("{\"verdict\": \"feasible\", \"moves\": [");
    for (long i = 0; i < done; i++) printf("%s{\"item\": \"%s\"}", i ? ", " : "", ids[order[i]]);
    puts("]}");
    return 0;
}
