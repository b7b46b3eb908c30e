// Uses the header from C, on several threads at once. `.ci/bindings` runs it.

#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fabo.h"

#define CHECK(condition)                                            \
  if (!(condition)) {                                               \
    fprintf(stderr, "line %d: %s is false\n", __LINE__, #condition); \
    exit(EXIT_FAILURE);                                             \
  }

enum { PINS = 12, THREADS = 4, NETS = 24 };

// Routes the same nets on each thread, and writes their total length.
static void *route_nets(void *total) {
  uint32_t random = 1;
  for (uint32_t i = 0; i < NETS; ++i) {
    int32_t x[PINS], y[PINS];
    for (int pin = 0; pin < PINS; ++pin) {
      x[pin] = (int32_t)((random = random * 1664525 + 1013904223) >> 26);
      y[pin] = (int32_t)((random = random * 1664525 + 1013904223) >> 26);
    }
    const FaboNet net = {.pins = PINS, .x = x, .y = y, .driver = i % PINS, .epsilon = 0.1};
    const FaboOptions options = {
        .version = FABO_OPTIONS_VERSION, .algorithm = i % 6, .rectilinear = 1, .work_limit = 100};
    FaboTree tree;
    CHECK(fabo_route(&net, &options, &tree) == FABO_STATUS_OK);
    CHECK(tree.count >= PINS && tree.nodes[net.driver].n == (int32_t)net.driver);
    *(int64_t *)total += tree.length;
    fabo_tree_free(&tree);
    fabo_tree_free(&tree);
  }
  return NULL;
}

int main(void) {
  const int32_t x[] = {60, 0, 60}, y[] = {40, 0, -20};
  int64_t budgets[] = {FABO_BUDGET_FROM_EPSILON, 0, 80}, length = 0;
  const FaboNet net = {3, x, y, 1, INFINITY, budgets};
  FaboBranch branches[4];
  CHECK(fabo_route_branches(&net, NULL, branches, fabo_branch_count(3), &length) == FABO_STATUS_OK);
  CHECK(length == 120 && branches[3].x == 60 && branches[3].y == 0 && branches[3].n == 1);
  length = 0;
  CHECK(fabo_flute_length(3, x, y, &length) == FABO_STATUS_OK && length == 120);

  budgets[0] = 99;
  CHECK(fabo_route_branches(&net, NULL, branches, 4, NULL) == FABO_STATUS_BAD_BUDGET);
  CHECK(strstr(fabo_last_error(), "budget 99 of pin 0"));

  pthread_t threads[THREADS];
  int64_t totals[THREADS] = {0}, alone = 0;
  for (int i = 0; i < THREADS; ++i) CHECK(!pthread_create(&threads[i], NULL, route_nets, &totals[i]));
  for (int i = 0; i < THREADS; ++i) CHECK(!pthread_join(threads[i], NULL));
  route_nets(&alone);
  for (int i = 0; i < THREADS; ++i) CHECK(totals[i] == alone);

  printf("fabo %s works from C\n", fabo_version());
  return EXIT_SUCCESS;
}
