// Uses all of the C++ header, and so every C call that it wraps. `.ci/bindings` runs it.

#include <cassert>
#include <cmath>
#include <cstdio>
#include <cstdlib>

#include "fabo.hpp"

namespace {

// Pin 2 drives. The shortest tree goes round to the last pin.
const std::vector<int> X{900, 1000, 0, 900, 500}, Y{0, 400, 0, 800, 800};

int64_t path(const fabo::Tree& tree, int pin) {
  const fabo::Branch &from = tree.branch[pin], &to = tree.branch[from.n];
  return from.n == pin ? 0 : std::abs(from.x - to.x) + std::abs(from.y - to.y) + path(tree, from.n);
}

void expect_error(const fabo::Options& options, FaboStatus status, const char* cause, int driver = 2) {
  try {
    fabo::route(X, Y, driver, options);
  } catch (const fabo::Error& error) {
    if (error.status == status && std::string(error.what()).find(cause) != std::string::npos) return;
    std::puts(error.what());
  }
  std::printf("expected the error \"%s\"\n", cause);
  std::exit(EXIT_FAILURE);
}

void budgets() {
  assert(path(fabo::route(X, Y, 2), 4) <= 1446);  // 1.1125 * 1300
  fabo::Options options;
  options.epsilon = INFINITY;
  const fabo::Tree shortest = fabo::route(X, Y, 2, options);
  assert(shortest.deg == 5 && shortest.branchCount() == 8 && shortest.delay_ps.empty());
  assert(shortest.length == fabo::flute_length(X, Y) && path(shortest, 4) > 1446);

  options.effort = FABO_EFFORT_LOW;
  options.budgets.assign(5, FABO_BUDGET_FROM_EPSILON);
  options.budgets[4] = 1300;
  assert(path(fabo::route(X, Y, 2, options), 4) == 1300);
  options.budgets.pop_back();
  expect_error(options, FABO_STATUS_BAD_ARGUMENT, "budgets needs 5 entries, but has 4");
  expect_error({}, FABO_STATUS_BAD_NET, "the driver is pin -1", -1);
}

void prim_dijkstra() {
  fabo::Options options;
  options.alpha = 1;
  expect_error(options, FABO_STATUS_BAD_OPTION, "FABO_ALGORITHM_PD");
  options.algorithm = FABO_ALGORITHM_PD;
  assert(path(fabo::route(X, Y, 2, options), 4) == 1300);
  options.alpha = 0;
  assert(path(fabo::route(X, Y, 2, options), 4) > 1300);
  options.alpha = NAN;
  expect_error(options, FABO_STATUS_BAD_OPTION, "from 0 to 1");
}

void delay() {
  fabo::Options options;
  options.weights = {0, 0, 0, 0, 1e6};
  expect_error(options, FABO_STATUS_BAD_ELECTRICAL, "set extras.electrical");
  options.electrical = {2, 1e-15, 10};
  assert(path(fabo::route(X, Y, 2, options), 4) == 1300);
  options.weights[4] = 0;
  const fabo::Tree shortest = fabo::route(X, Y, 2, options);
  assert(shortest.length == fabo::flute_length(X, Y));
  options.weights.clear();
  options.delay_weight = 100;
  assert(fabo::route(X, Y, 2, options).delay_ps[4] < shortest.delay_ps[4]);
  options.loads = {-1, 0, 0, 0, 0};
  expect_error(options, FABO_STATUS_BAD_ELECTRICAL, "the load of pin 0");
  options.algorithm = FABO_ALGORITHM_SALT;
  expect_error(options, FABO_STATUS_BAD_OPTION, "FABO_ALGORITHM_FABO_PLUS");
}

void obstacles() {
  fabo::Options options;
  options.obstacles = fabo::Obstacles({{40, -10, 60, 30}});
  const fabo::Tree around = fabo::route({100, 0}, {0, 0}, 1, options);
  assert(around.length == 120 && around.branchCount() >= 4 && around.branch[1].n == 1);
  options.budgets.assign(5, FABO_BUDGET_FROM_EPSILON);
  options.budgets[0] = 919;
  expect_error(options, FABO_STATUS_BLOCKED, "pin 0");
}

void batch() {
  // Two straight wires, with an empty net between them.
  fabo::Options options;
  options.electrical = {2, 1e-15, 0};
  options.driver_resistances = {10, 0, 20};
  options.loads = {0, 5e-14, 1e-13, 0};
  for (uint32_t threads : {0, 1, 3}) {
    const auto trees = fabo::route_batch({0, 100, 0, 0}, {0, 0, 200, 0}, {0, 2, 2, 4}, {0, 0, 1}, options, threads);
    assert(trees.size() == 3 && trees[1].branch.empty() && trees[2].length == 200);
    assert(std::fabs(trees[0].delay_ps[1] - (1.5 + 20)) < 1e-9);  // 10 * 150 fF + 200 * 100 fF
    assert(std::fabs(trees[2].delay_ps[0] - (6 + 80)) < 1e-9);    // 20 * 300 fF + 400 * 200 fF
  }
  assert(fabo::route_batch({}, {}, {0}).empty());
}

}  // namespace

int main() {
  budgets();
  prim_dijkstra();
  delay();
  obstacles();
  batch();
  std::printf("fabo %s works from C++\n", fabo_version());
}
