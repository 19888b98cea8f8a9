// The files of anchors and radios.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/rig.hpp"
#include "common/robot_names.hpp"
#include "logs/remarks.hpp"
#include "logs/rig/local_frame.hpp"
#include "logs/rows/field_flags.hpp"

namespace rangeguard::tools {

inline constexpr double largest_geoid_height = 120;  // m; on Earth it runs from -107 to 86

struct RigFlags {
  std::string anchors, radios;
  double geoid_height = no_number;  ///< m of sea level above the ellipsoid
};

/// --anchors, --radios and --geoid-height.
void add_rig_flags(CommandLine& line, RigFlags& flags);

/// A rig as its files have it: by name, and not yet in a local frame.
struct NamedRig {
  struct Anchor {
    std::string name;
    Point position;  ///< NaN for a height that is not given
  };
  struct Radio {
    std::string name, robot;
    Point offset;
  };

  std::vector<Anchor> anchors;
  std::vector<Radio> radios;
  bool geodetic = false;                     ///< the anchors are in latitude and longitude
  HeightDatum datum = HeightDatum::unknown;  ///< of their heights
};

/// Throws std::runtime_error with the file, the line and the cause. Of `units`, the position's counts.
NamedRig read_rig(const RigFlags& flags, const FieldFlags& units, LogRemarks& remarks);

/// A rig with ids, and what the names in ranges stand for.
class PlacedRig {
 public:
  PlacedRig() = default;
  /// Adds to `names` the anchors, any carrier that it lacks, and then the radios. A radio that is called like
  /// a robot or an anchor goes in as "radio NAME". `frame` is that of positions in latitude and longitude.
  /// Throws std::runtime_error if the anchors are not given as the positions are.
  PlacedRig(const NamedRig& named, const std::optional<LocalFrame>& frame, int dimension, RobotNames& names);

  const Rig& rig() const { return rig_; }
  /// The radio that ranges call by this name, if there is one.
  const Rig::Radio* radio(std::string_view name) const;

 private:
  Rig rig_;
  RobotNames radio_names_;  // in the order of `rig_.radios`
};

}  // namespace rangeguard::tools
