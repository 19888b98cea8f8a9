#include "logs/frames/heights.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace rangeguard::tools {

const char* datum_text(HeightDatum datum) {
  return datum == HeightDatum::ellipsoid ? "above the ellipsoid" : "above sea level";
}

Geoid::Geoid(double given) : is_given_(!std::isnan(given)) {
  if (is_given_) height_ = given;
}

void Geoid::hear(std::string_view robot, double stated_height) {
  constexpr std::size_t most_voters = 101;
  // Simulators, and receivers without a model of the geoid, give the same height twice.
  const bool plausible = stated_height != 0 && std::abs(stated_height) <= largest_geoid_height;
  if (is_given_ || !plausible || stated_.size() >= most_voters || stated_.count(robot) > 0) return;
  stated_.emplace(robot, stated_height);
  std::vector<double> heights;
  heights.reserve(stated_.size());
  for (const auto& [name, height] : stated_) heights.push_back(height);
  std::sort(heights.begin(), heights.end());
  height_ = heights[heights.size() / 2];
}

bool Geoid::convert(double& height, HeightDatum from, HeightDatum to) const {
  if (from == to || from == HeightDatum::unknown || to == HeightDatum::unknown) return true;
  if (height_) height += to == HeightDatum::ellipsoid ? *height_ : -*height_;
  return height_.has_value();
}

bool Geoid::convert(NamedRig& rig, HeightDatum to) const {
  for (NamedRig::Anchor& anchor : rig.anchors) {
    if (!convert(anchor.position[2], rig.datum, to)) return false;
  }
  if (rig.datum != HeightDatum::unknown) rig.datum = to;
  return true;
}

}  // namespace rangeguard::tools
