#pragma once

#include <algorithm>

#include "rangeguard/core/options.hpp"
#include "rangeguard/integrity/persistence.hpp"
#include "rangeguard/integrity/reason.hpp"
#include "rangeguard/integrity/status.hpp"
#include "rangeguard/methods/robust/assumptions.hpp"
#include "rangeguard/swarm/lifetime.hpp"

namespace rangeguard::detail {

/// What one epoch shows of a robot.
struct Showing {
  Reason reason = Reason::none;  ///< what stands between it and `healthy`
  bool unknowable = false;       ///< nothing can be known of it, which ends a naming at once
  bool contradicted = false;
  bool doubted = false;
  bool near_mirror = false;  ///< and with no link to spare, which would tell the two apart
  bool untested = false;     ///< it has no claim, or no link to test it, so what was proved stays proved
  double sample_span = 0;    ///< s that one of its claims stands for
};

/// Which of the things that epochs showed of a robot have lasted.
class VerdictHistory {
 public:
  /// It is `faulty`.
  bool is_named() const { return fault_.raised(); }
  bool is_alarming() const { return fault_.raised() || contradiction_.raised(); }
  bool was_lately_named(double now) const { return now - named_at_ < assume::jump_memory; }
  bool was_lately_near_mirror(double now) const { return now - near_mirror_at_ < 2 * assume::readmission; }
  bool was_lately_doubted(double now, double persistence) const { return now - doubted_at_ < persistence; }

  /// Its claims have jumped, so what was held against the earlier ones no longer is.
  void start_afresh() { named_at_ = doubted_at_ = never; }

  /// Once an epoch, which has lasted for `step`.
  Status follow(const Showing& shown, double now, double step, const Options& options) {
    if (!shown.untested) tested_at_ = now;
    if (shown.unknowable) fault_ = {};
    const bool accused = shown.reason == Reason::position_error;
    if (!shown.untested || !is_alarming() || now - tested_at_ > options.max_age) {
      // However long the epoch was, the first sign of a fault may be as brief as one sample.
      const auto lasted = [&](const Persistence& sign) {
        return sign.quiet() ? (std::min)(step, shown.sample_span) : step;
      };
      fault_.update(accused, lasted(fault_), options.persistence);
      contradiction_.update(shown.contradicted, lasted(contradiction_), options.persistence);
    }
    if (accused && is_named()) named_at_ = now;
    if (shown.near_mirror) near_mirror_at_ = now;
    if (shown.doubted) doubted_at_ = now;
    if (is_named()) return Status::faulty;
    return shown.reason == Reason::none && fault_.quiet() ? Status::healthy : Status::unverified;
  }

 private:
  Persistence fault_;
  Persistence contradiction_;
  double named_at_ = never;
  double near_mirror_at_ = never;
  double doubted_at_ = never;
  double tested_at_ = never;
};

}  // namespace rangeguard::detail
