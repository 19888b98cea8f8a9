// The one test that every candidate mistake must pass, on the same measurements.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "logs/checks/cure.hpp"
#include "logs/checks/finding.hpp"

namespace rangeguard::tools {

/// A mistake, fitted to an excerpt.
struct Mistake {
  Cure cure;
  Finding finding;        ///< no text if a spoof would look just the same
  int parameters = 0;     ///< that were fitted
  std::size_t links = 1;  ///< that it must mend; on fewer, it could fit anything
};

/// A probe costs its squared misfit, up to 1. A cure mends the log if
///
/// - the probes that it touches then cost little, once a minority of robots is left out as spoofed;
/// - they cost much more as given, where a probe that cannot be compared costs 1;
/// - it holds from the start, whereas the cure for an attack would spoil the time before it.
class Trial {
 public:
  /// `excerpt` must be closed, and outlive it. The probes of `ignored` robots are left out.
  Trial(const Excerpt& excerpt, SampleKind kind, const std::vector<RobotId>& ignored = {});

  /// Of the candidates that mend the log, the one that fits best for its parameters. It stays fatal only if
  /// the mistake is large enough for false alarms.
  std::optional<Finding> best_of(const std::vector<Mistake>& candidates) const;

  const Excerpt& excerpt() const { return excerpt_; }
  SampleKind kind() const { return kind_; }
  /// The log as given, with the scale and the bias that a monitor would learn.
  const Cure& as_given() const { return as_given_; }
  /// The share of the probes that are too close to the positions for an alarm; nothing if hardly any compare.
  std::optional<double> share_fitting() const;
  /// The robots whose probes cost enough for a cure to matter, the worst first.
  const std::vector<RobotId>& suspects() const { return suspects_; }

  // For fitting candidates.

  /// The first few of the probes that a cure touches.
  std::vector<Probe> probes_for(const Cure& cure, std::size_t most) const;
  /// From 0 to 1. It falls from far off, so that a coarse search finds the way.
  double search_cost(const std::vector<Probe>& probes, const Cure& cure) const;
  /// Extends a cure for one robot to the other suspects that it helps.
  Cure shared(Cure cure) const;

 private:
  struct Verdict {
    double score = 0;
    bool grave = false;
  };

  Cure calibrated(Cure cure) const;
  std::optional<Verdict> judge(const Mistake& mistake) const;

  const Excerpt& excerpt_;
  SampleKind kind_;
  std::vector<Probe> probes_;
  Cure as_given_;
  std::vector<std::optional<Comparison>> given_;  // by probe
  std::vector<RobotId> suspects_;
};

/// The scales of ranges that a monitor learns by itself.
inline constexpr double least_learned_scale = 0.8;
inline constexpr double most_learned_scale = 1.25;

}  // namespace rangeguard::tools
