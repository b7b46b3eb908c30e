// fabo for C++11 and later: vectors go in, a tree that owns its memory comes out, and errors throw.
// Every function may be called from any number of threads at once.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef FABO_HPP
#define FABO_HPP

#include <limits>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "fabo.h"

namespace fabo {

using Branch = FaboBranch;          // {x, y, n}
using Rect = FaboRect;              // {xlo, ylo, xhi, yhi}
using Electrical = FaboElectrical;  // {unit_resistance, unit_capacitance, driver_resistance}

// What every call throws for bad input.
class Error : public std::runtime_error {
 public:
  Error(FaboStatus code, const std::string& cause) : std::runtime_error(cause), status(code) {}
  FaboStatus status;
};

namespace detail {

inline void check(FaboStatus status) {
  if (status != FABO_STATUS_OK) throw Error(status, fabo_last_error());
}

// A setting that is the library's default until it is assigned.
template <class T>
class Optional {
 public:
  Optional& operator=(const T& value) {
    value_ = value;
    set_ = true;
    return *this;
  }
  const T* get() const { return set_ ? &value_ : nullptr; }

 private:
  T value_{};
  bool set_ = false;
};

// The entries of a vector that must have `count` of them.
template <class T>
const T* exactly(size_t count, const std::vector<T>& values, const char* name) {
  if (values.size() == count) return values.data();
  throw Error(FABO_STATUS_BAD_ARGUMENT, std::string(name) + " needs " + std::to_string(count) +
                                            " entries, but has " + std::to_string(values.size()));
}

template <class T>
const T* none_or(size_t count, const std::vector<T>& values, const char* name) {
  return values.empty() ? nullptr : exactly(count, values, name);
}

}  // namespace detail

// Rectangles that wire keeps out of, indexed once. Copies share the index.
class Obstacles {
 public:
  Obstacles() = default;
  explicit Obstacles(const std::vector<Rect>& rects) {
    FaboObstacles* index;
    detail::check(fabo_obstacles_new(rects.data(), rects.size(), &index));
    index_.reset(index, fabo_obstacles_free);
  }
  const FaboObstacles* get() const { return index_.get(); }

 private:
  std::shared_ptr<FaboObstacles> index_;
};

// How to route. fabo.h describes each field. A vector is empty, or has an entry per pin or per net.
struct Options {
  uint32_t algorithm = FABO_ALGORITHM_FABO_PLUS;
  uint32_t effort = FABO_EFFORT_NORMAL;
  uint32_t accuracy = 0;
  uint64_t work_limit = 0;
  detail::Optional<double> alpha;
  bool rectilinear = false;
  Obstacles obstacles;

  // Unless set, it is fabo_default_epsilon(), or no bound if delay has a weight.
  detail::Optional<double> epsilon;
  std::vector<double> epsilons;  // per net
  std::vector<int64_t> budgets;  // per pin

  detail::Optional<Electrical> electrical;
  std::vector<double> driver_resistances;  // per net
  std::vector<double> loads;               // per pin
  std::vector<double> weights;             // per pin
  double delay_weight = 0;
};

// The pins come first, in the caller's order, and the driver's `n` is its own index. There are
// 2 * deg - 2 branches as in FLUTE, unless the tree is rectilinear or goes around obstacles.
struct Tree {
  int deg = 0;
  int64_t length = 0;
  std::vector<Branch> branch;
  std::vector<double> delay_ps;  // per pin, if the options have electrical values

  int branchCount() const { return static_cast<int>(branch.size()); }
};

namespace detail {

// Options as the C calls take them. It borrows the vectors of `from`.
struct Call {
  Call(const Options& from, size_t nets, size_t pins) {
    options.version = FABO_OPTIONS_VERSION;
    options.algorithm = from.algorithm;
    options.effort = from.effort;
    options.accuracy = from.accuracy;
    options.rectilinear = from.rectilinear;
    options.work_limit = from.work_limit;
    extras.version = FABO_EXTRAS_VERSION;
    extras.flute_layout = !from.rectilinear && !from.obstacles.get();
    extras.alpha = from.alpha.get();
    extras.obstacles = from.obstacles.get();
    extras.electrical = from.electrical.get();
    extras.driver_resistances = none_or(nets, from.driver_resistances, "driver_resistances");
    extras.loads = none_or(pins, from.loads, "loads");
    extras.weights = none_or(pins, from.weights, "weights");
    extras.delay_weight = from.delay_weight;
    budgets = none_or(pins, from.budgets, "budgets");
    epsilons = none_or(nets, from.epsilons, "epsilons");
    if (from.epsilon.get()) {
      epsilon = *from.epsilon.get();
    } else if (!extras.weights && !(from.delay_weight > 0)) {
      static const double usual = fabo_default_epsilon();
      epsilon = usual;
    }
    if (extras.electrical) delays.resize(pins);
  }
  double* delays_or_null() { return delays.empty() ? nullptr : delays.data(); }

  FaboOptions options{};
  FaboExtras extras{};
  double epsilon = std::numeric_limits<double>::infinity();
  const double* epsilons;
  const int64_t* budgets;
  std::vector<double> delays;
};

}  // namespace detail

// Builds the tree of one net, in which the pin of index `driver` drives.
inline Tree route(const std::vector<int>& x, const std::vector<int>& y, int driver,
                  const Options& options = Options()) {
  if (driver < 0) throw Error(FABO_STATUS_BAD_NET, "the driver is pin " + std::to_string(driver));
  detail::Call call(options, 1, x.size());
  const FaboNet net{x.size(), x.data(), detail::exactly(x.size(), y, "y"), static_cast<size_t>(driver),
                    call.epsilons ? *call.epsilons : call.epsilon, call.budgets};
  FaboTree made;
  detail::check(fabo_route_with(&net, &call.options, &call.extras, &made, call.delays_or_null()));
  const std::unique_ptr<FaboTree, void (*)(FaboTree*)> owner(&made, fabo_tree_free);
  Tree tree;
  tree.deg = static_cast<int>(net.pins);
  tree.length = made.length;
  tree.branch.assign(made.nodes, made.nodes + made.count);
  tree.delay_ps.swap(call.delays);
  return tree;
}

// Builds the trees of many nets, on one thread per core or on `threads`. Net i has the pins from
// offsets[i] up to offsets[i + 1]. `drivers` are counted within each net; without them the first drives.
inline std::vector<Tree> route_batch(const std::vector<int>& x, const std::vector<int>& y,
                                     const std::vector<size_t>& offsets,
                                     const std::vector<size_t>& drivers = {},
                                     const Options& options = Options(), uint32_t threads = 0) {
  if (offsets.empty() || offsets.back() != x.size())
    throw Error(FABO_STATUS_BAD_ARGUMENT, "offsets must end with the number of pins");
  FaboBatch batch{};
  batch.version = FABO_BATCH_VERSION;
  batch.threads = threads;
  batch.nets = offsets.size() - 1;
  detail::Call call(options, batch.nets, x.size());
  batch.offsets = offsets.data();
  batch.x = x.data();
  batch.y = detail::exactly(x.size(), y, "y");
  batch.drivers = detail::none_or(batch.nets, drivers, "drivers");
  batch.epsilon = call.epsilon;
  batch.epsilons = call.epsilons;
  batch.budgets = call.budgets;

  FaboTrees made;
  detail::check(fabo_route_batch(&batch, &call.options, &call.extras, &made, call.delays_or_null()));
  const std::unique_ptr<FaboTrees, void (*)(FaboTrees*)> owner(&made, fabo_trees_free);
  std::vector<Tree> trees(made.count);
  for (size_t i = 0; i < made.count; ++i) {
    trees[i].deg = static_cast<int>(offsets[i + 1] - offsets[i]);
    trees[i].length = made.lengths[i];
    trees[i].branch.assign(made.nodes + made.offsets[i], made.nodes + made.offsets[i + 1]);
    if (const double* delays = call.delays_or_null())
      trees[i].delay_ps.assign(delays + offsets[i], delays + offsets[i + 1]);
  }
  return trees;
}

// The length of the pins' FLUTE tree. It is the optimum up to 9 pins.
inline int64_t flute_length(const std::vector<int>& x, const std::vector<int>& y) {
  int64_t length;
  detail::check(fabo_flute_length(x.size(), x.data(), detail::exactly(x.size(), y, "y"), &length));
  return length;
}

}  // namespace fabo

#endif  // FABO_HPP
