#pragma once

#include <array>
#include <cstdint>

#include "rangeguard/core/axes.hpp"
#include "rangeguard/methods/robust/model/dissent.hpp"
#include "rangeguard/methods/robust/model/fit.hpp"
#include "rangeguard/methods/robust/model/repeats.hpp"
#include "rangeguard/methods/robust/model/running_mean.hpp"

namespace rangeguard::detail {

/// A link's recent ranges, with what the two robots claimed when they were measured. So they stay evidence
/// about the robots' errors however those move afterwards.
template <int Dim>
struct RangeTrack {
  double metres = 0;   ///< the mean, as it would have read at the time of the newest
  Axes<Dim> baseline;  ///< from the second robot's radio to the first's, as claimed then
  double length = 0;   ///< of the baseline
  RunningMean mean;
  double heard = never;    ///< when a reading of any kind last arrived
  double changed = never;  ///< the stamp of the latest that was no repeat
  float leapt = 0;         ///< m, the sum of its recent steps, which no robot's motion explains
  int junk = 0;            ///< the lead of its last few junk readings over the others
  int agreeing = 0;        ///< readings of this epoch that are in the mean
  bool stepped = false;    ///< one took the place of all before it
  bool is_calm = false;    ///< nothing odd has lately come
  bool way = false;        ///< which robot measured the newest
  Dispute dispute;
  Repeats repeats;
  Dissent dissent;
};

}  // namespace rangeguard::detail
