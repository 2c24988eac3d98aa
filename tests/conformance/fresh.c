/* The GSEMO and Algorithms 2 and 3 over the line protocol, written from the paper alone.
   Usage: fresh gsemo|ll_gsemo|state_dependent|self_adjusting N BUDGET SEED. Link with -lm. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_N = 256, MAX_SIZE = 1024 };
typedef struct { char x[MAX_N + 1]; long f[2]; } Point;
static Point P[MAX_SIZE];
static int n, size;
static long evaluations;

static int below(int m) { return (int)(drand48() * m); }
static int covers(const Point *a, const Point *b) { return a->f[0] >= b->f[0] && a->f[1] >= b->f[1]; }

static void evaluate(Point *y) {
    puts(y->x);
    fflush(stdout);
    if (scanf("%ld %ld", &y->f[0], &y->f[1]) != 2) exit(0);
    evaluations++;
}

static void offer(Point y) {
    int kept = 0;
    evaluate(&y);
    for (int i = 0; i < size; i++) if (covers(&P[i], &y)) return;
    for (int i = 0; i < size; i++) if (!covers(&y, &P[i])) P[kept++] = P[i];
    if (kept == MAX_SIZE) exit(1);
    P[kept] = y;
    size = kept + 1;
}

/* One iteration with k = lambda and c = 1/lambda. Returns whether the population grew. */
static int iterate(double lambda) {
    Point x = P[below(size)], winner[2];
    int count = (int)lround(lambda), before = size, ell = 0;
    for (int i = 0; i < n; i++) ell += drand48() < lambda / n;
    for (int j = 0; j < count; j++) {
        Point y = x;
        for (int flipped = 0; flipped < ell;) {
            int i = below(n);
            if (y.x[i] == x.x[i]) y.x[i] ^= 1, flipped++;
        }
        evaluate(&y);
        for (int b = 0; b < 2; b++) if (j == 0 || y.f[b] > winner[b].f[b]) winner[b] = y;
    }
    for (int b = 0; b < 2; b++)
        for (int j = 0; j < count; j++) {
            Point y = x;
            for (int i = 0; i < n; i++) if (drand48() < 1 / lambda) y.x[i] = winner[b].x[i];
            offer(y);
        }
    return size > before;
}

static double state_lambda(void) {
    long o = n - 1;
    for (int b = 0; b < 2; b++)
        for (int i = 0; i < size; i++) {
            int next = 0;
            for (int j = 0; j < size; j++) next |= P[j].f[b] == P[i].f[b] + 1;
            if (!next && P[i].f[b] < o) o = P[i].f[b];
        }
    return sqrt((double)n / (n - o));
}

int main(int argc, char **argv) {
    if (argc != 5 || (n = atoi(argv[2])) < 1 || n > MAX_N) return 2;
    double lambda = 1, F = 1.5;
    Point y = {0};
    srand48(atol(argv[4]));
    for (int i = 0; i < n; i++) y.x[i] = '0' + below(2);
    offer(y);
    while (evaluations < atol(argv[3])) {
        if (!strcmp(argv[1], "gsemo")) {
            y = P[below(size)];
            for (int i = 0; i < n; i++) y.x[i] ^= drand48() < 1.0 / n;
            offer(y);
        } else if (!strcmp(argv[1], "ll_gsemo")) iterate(3);
        else if (!strcmp(argv[1], "state_dependent")) iterate(state_lambda());
        else if (strcmp(argv[1], "self_adjusting")) return 2;
        else if (iterate(lambda)) lambda = fmax(1, lambda / F);
        else lambda = fmin(n, lambda * pow(F, 1.0 / (5 * n - 1)));
    }
    return 0;
}
