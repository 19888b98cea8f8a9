#pragma once

#include <string>

namespace rangeguard::tools {

/// Times as a person reads them. Small ones stay as the log has them. Large ones count from the first epoch,
/// and Unix times also get the time of day.
class Timebase {
 public:
  explicit Timebase(double first_epoch);

  /// What is taken off every time.
  double origin() const { return origin_; }
  /// "0 s is 2026-12-21 17:44:50 UTC, time 1797875090.0 in the log"; empty if nothing is taken off.
  std::string legend() const;
  /// "40.3 s", or "40.3 s (17:45:30 UTC)".
  std::string at(double time) const;
  /// "from 40.3 to 50.0 s", or "from 40.3 s (17:45:30 UTC) to 50.0 s"; "at 40.3 s" if they are the same.
  std::string span(double from, double to) const;

 private:
  bool is_unix() const;
  std::string seconds(double time) const;

  double origin_;
};

}  // namespace rangeguard::tools
