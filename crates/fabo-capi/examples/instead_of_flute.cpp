// fabo standing in for a FLUTE call. The code that walks the tree stays as it was. There are no
// table files to load and no lock to hold.

#include <cstdio>
#include <cstdlib>
#include <stdexcept>
#include <vector>

#include "fabo.h"

// The shape of tree that FLUTE's callers know.
struct Tree {
  int deg;
  int64_t length;
  std::vector<FaboBranch> branch;
};

// Was: return flute(x.size(), x.data(), y.data(), accuracy);
Tree steiner_tree(const std::vector<int>& x, const std::vector<int>& y, size_t driver) {
  const FaboNet net{x.size(), x.data(), y.data(), driver, /*epsilon=*/0.1125, /*budgets=*/nullptr};
  Tree tree{static_cast<int>(net.pins), 0, std::vector<FaboBranch>(fabo_branch_count(net.pins))};
  if (fabo_route_branches(&net, nullptr, tree.branch.data(), tree.branch.size(), &tree.length) !=
      FABO_STATUS_OK) {
    throw std::runtime_error(fabo_last_error());
  }
  return tree;
}

int main() {
  // Pin 2 drives. Pins 0 and 4 coincide.
  const Tree tree = steiner_tree({900, 800, 0, 100, 900}, {100, 700, 0, 800, 100}, 2);

  int64_t walked = 0;
  for (int i = 0; i < 2 * tree.deg - 2; ++i) {
    const FaboBranch &from = tree.branch[i], &to = tree.branch[from.n];
    std::printf("%d: (%d, %d) -> %d\n", i, from.x, from.y, from.n);
    walked += std::abs(from.x - to.x) + std::abs(from.y - to.y);
  }
  std::printf("length %lld\n", static_cast<long long>(walked));
  return walked == tree.length ? EXIT_SUCCESS : EXIT_FAILURE;
}
