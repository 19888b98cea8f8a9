#pragma once

#include <limits>
#include <vector>

#include "rangeguard/core/set_aside.hpp"
#include "rangeguard/core/vector.hpp"
#include "rangeguard/integrity/reason.hpp"
#include "rangeguard/integrity/status.hpp"

namespace rangeguard {

/// What is known of one robot. Lengths are in metres.
template <int Dim, class Scalar = double>
struct Verdict {
  RobotId id = 0;
  Status status = Status::unverified;
  Scalar integrity = 0;                                          ///< the length of the correction
  Vector<Dim, Scalar> correction = Vector<Dim, Scalar>::Zero();  ///< true position = reported + correction
  Vector<Dim> reported = Vector<Dim>::Zero();                    ///< carried to the report's time

  /// The true position lies within these of the corrected one. Infinite when unknown.
  Scalar bound_horizontal = std::numeric_limits<Scalar>::infinity();
  Scalar bound_vertical = Dim == 3 ? std::numeric_limits<Scalar>::infinity() : Scalar(0);

  Scalar range_bias = 0;                  ///< how long its ranges to a typical radio read
  Reason reason = Reason::too_few_links;  ///< why it is not healthy
  double clock_offset = 0;  ///< s by which the stamps of its positions are ahead; already taken out
};

/// What is known of the swarm.
template <int Dim, class Scalar = double>
struct Report {
  double time = 0;
  bool alarm = false;    ///< a robot is faulty, or the swarm has contradicted itself for the persistence time
  bool majority = true;  ///< false when no consistent majority exists; then nobody is cleared or named
  Scalar integrity = 0;  ///< the sum of the robots'
  Scalar range_bias = 0;  ///< m that a typical range reads long; already taken out of the verdicts
  std::vector<Verdict<Dim, Scalar>> robots;  ///< in order of arrival, until one leaves
  std::vector<SuspectLink> suspect_links;
  SetAside set_aside;  ///< since the start

  /// An anchor is `faulty` when it is not where it was surveyed.
  std::vector<Verdict<Dim, Scalar>> anchors;
  Scalar range_scale = 1;  ///< ranges read this many times the distance; already taken out of the verdicts
  Scalar range_sigma = 0;  ///< m by which ranges are found to scatter; never less than the option

  /// Null if the robot or anchor is not in the report. It looks through all of them.
  const Verdict<Dim, Scalar>* find(RobotId id) const {
    for (const auto& robot : robots) {
      if (robot.id == id) return &robot;
    }
    for (const auto& anchor : anchors) {
      if (anchor.id == id) return &anchor;
    }
    return nullptr;
  }
};

}  // namespace rangeguard
