// fabo standing in for a FLUTE call. The code that walks the tree stays as it was. There are no
// table files to load and no lock to hold.

#include <cstdio>
#include <cstdlib>

#include "fabo.hpp"

int main() {
  // Pin 2 drives. Pins 0 and 4 coincide.
  const std::vector<int> x{900, 800, 0, 100, 900}, y{100, 700, 0, 800, 100};
  // Was: flute(x.size(), x.data(), y.data(), accuracy)
  const fabo::Tree tree = fabo::route(x, y, 2);

  int64_t walked = 0;
  for (int i = 0; i < 2 * tree.deg - 2; ++i) {
    const fabo::Branch &from = tree.branch[i], &to = tree.branch[from.n];
    std::printf("%d: (%d, %d) -> %d\n", i, from.x, from.y, from.n);
    walked += std::abs(from.x - to.x) + std::abs(from.y - to.y);
  }
  std::printf("length %lld\n", static_cast<long long>(walked));
  return walked > 0 && walked == tree.length ? EXIT_SUCCESS : EXIT_FAILURE;
}
