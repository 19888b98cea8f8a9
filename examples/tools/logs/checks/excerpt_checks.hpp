// The mistakes that show only when measurements are laid against positions. Each check must also hold its
// peace under any attack that leaves most robots honest.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "common/robot_names.hpp"
#include "logs/checks/excerpt.hpp"
#include "logs/checks/finding.hpp"

namespace rangeguard::tools {

/// A measurement that could be compared with the positions at its own time.
struct Probe {
  Sample sample;
  Comparison comparison;
};

/// The share of `items` that pass a test.
template <class Item, class Test>
double share_where(const std::vector<Item>& items, Test test) {
  double count = 0;
  for (const Item& item : items) count += test(item) ? 1 : 0;
  return items.empty() ? 0 : count / static_cast<double>(items.size());
}

/// The scale that fits these ranges best, of those that a monitor learns by itself.
double learnable_scale(const std::vector<Probe>& probes);

/// Measurements that are in another unit than the positions. `least_share` of them must show it.
std::optional<Finding> check_unit(const std::vector<Probe>& probes, double least_share);

/// Ranges that are one factor off the positions, which no unit gives and no monitor learns.
std::optional<Finding> check_odd_scale(const std::vector<Probe>& probes);

using CompareAtLag = std::function<std::optional<Comparison>(const Sample&, double lag)>;

/// The lag of up to `longest` seconds that fits best, of those at which `fewest` probes can be compared.
double best_lag(const std::vector<Sample>& probes, const CompareAtLag& compare, double longest,
                std::size_t fewest);

/// Measurements that fit the positions of another moment. `time_offset` is what has been applied already.
std::optional<Finding> check_gross_lag(const Excerpt& excerpt, SampleKind kind, double time_offset);

/// A lag of a few seconds that only the fastest robots show.
std::optional<Finding> check_slight_lag(const Excerpt& excerpt, SampleKind kind, double time_offset);

/// Robots whose own positions fit the ranges of another moment, from some time after `earliest` on.
std::optional<Finding> check_robot_lags(const Excerpt& excerpt, const RobotNames& names, double earliest);

/// Closes the excerpt, and runs every check on it. `time_offset` is what has been applied already, and
/// `unmatched` is from `unmatched_names`.
Findings check_excerpt(Excerpt& excerpt, const RobotNames& names, double time_offset = 0,
                       const std::string& unmatched = "");

}  // namespace rangeguard::tools
