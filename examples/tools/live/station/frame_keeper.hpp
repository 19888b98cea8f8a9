// Chooses the station's local frame, for positions in latitude and longitude.
#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "live/node/intake.hpp"

namespace rangeguard::tools {

/// The frame is about the first fixes. It moves if most robots of the first seconds turn out to be far from
/// there, since the first to speak may be spoofed. Later it stays: a fresh monitor would forget who jumped.
class FrameKeeper {
 public:
  /// Takes one epoch's messages. Returns whether a frame that was in use has moved.
  bool update(const std::vector<Message>& messages, double time, Intake& intake) {
    constexpr double opening = 10;  // s
    constexpr double far = 0.2;     // degrees
    if (intake.frame_is_surveyed() || time - first_fix_.value_or(time) > opening) return false;
    for (const Message& pose : messages) {
      const bool is_fix = pose.kind == MessageKind::pose && intake.accepts(pose) && pose.geodetic &&
                          !is_no_fix(pose.value, true);
      if (is_fix && fixes_.size() < Roster::most_robots)
        fixes_.try_emplace(pose.robot, FirstFix{time, pose.value});
    }
    if (fixes_.empty()) return false;
    std::vector<FirstFix> fixes;
    std::size_t distant = 0;
    const std::optional<LocalFrame>& frame = intake.frame();
    for (const auto& [robot, fix] : fixes_) {
      fixes.push_back(fix);
      if (!frame || std::hypot(fix.point[0] - frame->origin[0], fix.point[1] - frame->origin[1]) > far)
        ++distant;
    }
    const bool in_use = std::exchange(first_fix_, first_fix_.value_or(time)).has_value();
    const Point origin = origin_among(fixes);
    if (2 * distant <= fixes.size() || (frame && frame->origin == origin)) return false;
    intake.set_frame(origin);
    return in_use;
  }

 private:
  std::map<std::string, FirstFix> fixes_;
  std::optional<double> first_fix_;  ///< its time
};

}  // namespace rangeguard::tools
