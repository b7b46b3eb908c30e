// A client of the C library as written for commit 5785bb4. It must not change.
//
// Each struct lies in a heap block of just its released size, so that valgrind sees a library that
// reads or writes past it.

#include <assert.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fabo.h"

enum { PINS = 5, DRIVER = 2, BRANCHES = 8, SHORTEST = 2200 };
static const int32_t X[PINS] = {900, 1000, 0, 900, 500}, Y[PINS] = {0, 400, 0, 800, 800};
static const int64_t DISTANCES[PINS] = {900, 1400, 0, 1700, 1300};

static int every_path_is_shortest(const FaboBranch *nodes) {
  for (int pin = 0; pin < PINS; ++pin) {
    int64_t path = 0;
    assert(nodes[pin].x == X[pin] && nodes[pin].y == Y[pin]);
    for (int at = pin; at != DRIVER; at = nodes[at].n)
      path += abs(nodes[at].x - nodes[nodes[at].n].x) + abs(nodes[at].y - nodes[nodes[at].n].y);
    if (path != DISTANCES[pin]) return 0;
  }
  return 1;
}

int main(void) {
  FaboNet *net = malloc(sizeof *net);
  FaboOptions *options = malloc(sizeof *options);
  FaboTree *tree = malloc(sizeof *tree);
  FaboBranch *branches = malloc(BRANCHES * sizeof *branches);
  int64_t length;
  *net = (FaboNet){PINS, X, Y, DRIVER, 0.0, NULL};
  assert(fabo_branch_count(PINS) == BRANCHES && fabo_branch_count(1) == 1);

  for (uint32_t algorithm = 0; algorithm <= FABO_ALGORITHM_EXACT; ++algorithm) {
    for (uint32_t effort = FABO_EFFORT_NORMAL; effort <= FABO_EFFORT_HIGH; ++effort) {
      // The padding holds what a caller's stack might, and must stay without meaning.
      memset(options, 0xff, sizeof *options);
      options->version = FABO_OPTIONS_VERSION;
      options->algorithm = algorithm;
      options->effort = effort;
      options->accuracy = 5;
      options->rectilinear = 0;
      options->work_limit = 1000;
      assert(fabo_route_branches(net, options, branches, BRANCHES, &length) == FABO_STATUS_OK);
      assert(every_path_is_shortest(branches) == (algorithm != FABO_ALGORITHM_FLUTE));

      options->rectilinear = 1;
      assert(fabo_route(net, options, tree) == FABO_STATUS_OK && tree->length <= length);
      for (const FaboBranch *node = tree->nodes; node < tree->nodes + tree->count; ++node)
        assert(node->x == tree->nodes[node->n].x || node->y == tree->nodes[node->n].y);
      fabo_tree_free(tree);
      assert(!tree->nodes && !tree->count);
    }
  }
  assert(fabo_route_branches(net, options, branches, BRANCHES, NULL) == FABO_STATUS_BAD_OPTION);

  int64_t budgets[PINS];
  for (int pin = 0; pin < PINS; ++pin) budgets[pin] = FABO_BUDGET_FROM_EPSILON;
  *net = (FaboNet){PINS, X, Y, DRIVER, INFINITY, budgets};
  assert(fabo_route_branches(net, NULL, branches, BRANCHES, &length) == FABO_STATUS_OK);
  assert(length == SHORTEST);
  assert(fabo_flute_length(PINS, X, Y, &length) == FABO_STATUS_OK && length == SHORTEST);
  memcpy(budgets, DISTANCES, sizeof budgets);
  assert(fabo_route_branches(net, NULL, branches, BRANCHES, NULL) == FABO_STATUS_OK);
  assert(every_path_is_shortest(branches));

  assert(fabo_route_branches(net, NULL, branches, PINS, NULL) == FABO_STATUS_BAD_ARGUMENT);
  budgets[0] = 899;
  assert(fabo_route(net, NULL, tree) == FABO_STATUS_BAD_BUDGET && !tree->nodes);
  assert(strstr(fabo_last_error(), "pin 0"));
  net->driver = PINS;
  assert(fabo_route(net, NULL, tree) == FABO_STATUS_BAD_NET);

  free(net), free(options), free(tree), free(branches);
  printf("the released C client works with fabo %s\n", fabo_version());
  return EXIT_SUCCESS;
}
