#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <unordered_map>
#include <vector>

#include "common/rig.hpp"
#include "report/moments.hpp"

namespace rangeguard::tools {

/// Which pairs of robots and anchors have measured each other lately.
class HeardLinks {
 public:
  explicit HeardLinks(const Rig& rig) {
    for (const Rig::Radio& radio : rig.radios) carriers_[radio.id] = radio.robot;
  }

  /// The robot or anchor that carries a radio. Any other id stands for itself.
  RobotId carrier(RobotId id) const {
    const auto found = carriers_.find(id);
    return found == carriers_.end() ? id : found->second;
  }

  void hear(RobotId from, RobotId to, double time) {
    const RobotId a = carrier(from);
    const RobotId b = carrier(to);
    if (a == b || !std::isfinite(time) || last_heard_.size() >= max_pairs) return;
    last_heard_[std::uint64_t{std::min(a, b)} << 32U | std::max(a, b)] = time;
  }

  /// Forgets those that it leaves out.
  std::vector<Frame::Link> fresh(double time, double max_age) {
    std::vector<Frame::Link> links;
    for (auto it = last_heard_.begin(); it != last_heard_.end();) {
      if (std::abs(time - it->second) > max_age) {
        it = last_heard_.erase(it);
      } else {
        links.emplace_back(static_cast<RobotId>(it->first >> 32U), static_cast<RobotId>(it->first));
        ++it;
      }
    }
    std::sort(links.begin(), links.end());
    return links;
  }

 private:
  static constexpr std::size_t max_pairs = 2'000'000;
  std::unordered_map<std::uint64_t, double> last_heard_;
  std::unordered_map<RobotId, RobotId> carriers_;
};

}  // namespace rangeguard::tools
