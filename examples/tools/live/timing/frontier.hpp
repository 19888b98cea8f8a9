// How far the senders' own time has come. It stands still in a paused simulator, while this machine's runs
// on.
#pragma once

#include <algorithm>
#include <optional>

namespace rangeguard::tools {

class Frontier {
 public:
  /// A sample that is used.
  void add_sample(double stamp) {
    constexpr double shortest_lull = 0.25;  // s
    constexpr double longest_lull = 5;
    const double gap = stamp - last_sample_.value_or(stamp);
    if (gap > shortest_lull && gap <= longest_lull) {
      lull_ = gap;
      lull_end_ = stamp;
    } else if (stamp - lull_end_ > 3 * lull_) {
      lull_ = 0;
    }
    last_sample_ = std::max(last_sample_.value_or(stamp), stamp);
    add_witness(stamp);
  }

  /// Any other sign that someone has reached `stamp`.
  void add_witness(double stamp) { newest_ = std::max(newest_.value_or(stamp), stamp); }

  bool reached(double time) const { return newest_ && *newest_ >= time; }
  bool advanced_by(double stamp) const { return newest_ && stamp > *newest_; }
  bool stands_at(double stamp) const { return newest_ == stamp; }
  /// Whether `time` falls before the next sample of sensors that are all slow, so that none is missing yet.
  bool in_lull(double time) const { return last_sample_ && time < *last_sample_ + 0.95 * lull_; }

 private:
  std::optional<double> newest_;
  std::optional<double> last_sample_;
  double lull_ = 0;  ///< s between samples of late, if that is long
  double lull_end_ = 0;
};

}  // namespace rangeguard::tools
