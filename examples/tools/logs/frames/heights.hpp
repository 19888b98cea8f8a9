// Heights count from sea level or from the WGS 84 ellipsoid, which lie up to 100 m apart.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "logs/rig/rig_files.hpp"
#include "logs/rows/named_sample.hpp"

namespace rangeguard::tools {

/// "above sea level" or "above the ellipsoid".
const char* datum_text(HeightDatum datum);

/// How to give the distance between the two, as the end of a sentence.
inline constexpr const char* geoid_advice =
    "pass --geoid-height M, the height of sea level above the ellipsoid where the robots are";

/// The height of sea level above the ellipsoid, m: the user's, or else the median of what the robots'
/// receivers first stated, which no one spoofed robot can pull away.
class Geoid {
 public:
  /// `given` is NaN if the user gave none.
  explicit Geoid(double given);

  void hear(std::string_view robot, double stated_height);
  const std::optional<double>& height() const { return height_; }
  bool is_given() const { return is_given_; }

  /// Changes a height's datum; one that is unknown agrees with any. False if that needs a height that it
  /// lacks.
  bool convert(double& height, HeightDatum from, HeightDatum to) const;
  /// The same for each anchor.
  bool convert(NamedRig& rig, HeightDatum to) const;

 private:
  bool is_given_;
  std::optional<double> height_;
  std::map<std::string, double, std::less<>> stated_;
};

}  // namespace rangeguard::tools
