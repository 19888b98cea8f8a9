// What a seed stands for: a team, its sensors, and what goes wrong.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "rangeguard/core/options.hpp"

namespace rangeguard::tools::field {

inline constexpr int epoch_ms = 100;
inline constexpr double epochs_per_second = 1000.0 / epoch_ms;

enum class Shape : std::uint8_t { scatter, cloud, grid, ring, wedge, column };
enum class Motion : std::uint8_t { hover, roam, orbit, cruise };

enum class Attack : std::uint8_t {
  none,
  jump,     ///< the claim leaps
  drift,    ///< the claim slides away
  lure,     ///< the robot slides away, while its claim keeps to the course
  swing,    ///< the claim goes out and back, again and again
  freeze,   ///< the claim stops, while the robot goes on
  capture,  ///< every victim claims one and the same point
  sink,     ///< the robot drops, while its claim keeps its height
  creep,   ///< a cluster's claims slide to a little past the limit, in the direction that its links see least
  shrink,  ///< all claims close in on the team's middle
};

/// What sets a flight apart from a plain one.
enum class Trait : std::uint8_t {
  slow,
  anchored,
  moved_anchor,
  off_centre,
  blocked,
  biased,
  stuck,
  held,
  coarse,
  scaled,
  lopsided,
  stated_accuracy,
  lost_fix,
  sinking,
  outnumbered,
  creeping,
  shrinking,
  jam_first,  ///< the victims lose their fix just before the attack, and once more later
};

struct Plan {
  std::uint64_t seed = 0;
  const char* kind = "";
  std::vector<Trait> traits;
  int dimension = 3;
  std::size_t robots = 0;
  std::size_t anchors = 0;
  std::size_t epochs = 0;
  Shape shape = Shape::scatter;
  Motion motion = Motion::hover;
  double spacing = 0;  ///< m between neighbours

  Options options;  ///< what the user tells the monitor
  const char* receiver = "";
  double wandering_share = 0;  ///< of the variance of a position's noise; the rest is white
  int position_ms = epoch_ms;  ///< between two fixes of a robot
  int link_ms = epoch_ms;      ///< between two readings of a link
  std::size_t neighbours = 0;  ///< each robot is linked to this many nearest
  bool both_ways = true;       ///< otherwise one end of a link measures it

  Attack attack = Attack::none;
  std::size_t victims = 0;
  bool together = false;  ///< the victims are neighbours, and share one offset

  bool has(Trait trait) const;
  double seconds() const { return double(epochs) / epochs_per_second; }
  /// Epochs after which an error must show in the verdict: a second, and an interval of the slowest sensor.
  std::size_t grace() const;
};

/// Seeds take the kinds of flight in turn.
std::vector<std::string> kind_names();
std::size_t kind_of(std::uint64_t seed);

Plan draw_plan(std::uint64_t seed);
/// Of a given kind, by its place in `kind_names`. It stays the same flight when kinds are added.
Plan draw_plan(std::uint64_t seed, std::size_t kind_number);

/// One line for a person.
std::string describe(const Plan& plan);

}  // namespace rangeguard::tools::field
