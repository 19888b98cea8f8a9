// Agents whose positions are in latitude and longitude must agree on one local frame, with nobody in charge.
#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <string>

#include "common/samples.hpp"

namespace rangeguard::tools {

/// Each agent proposes the origin nearest to its first fix on a coarse grid, so that a team mostly starts out
/// agreed. It keeps telling the others which it uses, and goes over to the one that most of them use.
class Datums {
 public:
  explicit Datums(std::string robot) : robot_(std::move(robot)) {}

  void propose(const Point& fix) { datums_.try_emplace(robot_, on_grid(fix)); }

  void hear(const std::string& robot, const Point& datum) {
    if (robot == robot_ || !(std::abs(datum[0]) <= 90 && std::abs(datum[1]) <= 360)) return;
    datums_[robot] = on_grid(datum);
  }

  /// The one to use from now on, if any is known. A tie goes to the same one for every agent.
  std::optional<Point> choose() {
    std::map<Point, int> users;
    for (const auto& [robot, datum] : datums_) ++users[datum];
    if (users.empty()) return std::nullopt;
    const auto fewer = [](const auto& a, const auto& b) { return a.second < b.second; };
    return datums_[robot_] = std::max_element(users.begin(), users.end(), fewer)->first;
  }

  /// Whether another agent's positions are in this one's frame.
  bool shares_frame(const std::string& robot) const {
    const auto own = datums_.find(robot_);
    const auto other = datums_.find(robot);
    return own != datums_.end() && other != datums_.end() && own->second == other->second;
  }

 private:
  /// At most 8 km away, where "up" differs by 0.07 degrees.
  static Point on_grid(const Point& place) {
    return {std::round(place[0] * 10) / 10, std::round(place[1] * 10) / 10, 0};
  }

  std::string robot_;
  std::map<std::string, Point> datums_;
};

}  // namespace rangeguard::tools
