#include "logs/checks/cure.hpp"

#include <algorithm>
#include <cmath>

#include "logs/rows/named_sample.hpp"

namespace rangeguard::tools {
namespace {

using Places = std::array<Point, 3>;

Point offset_between(const Point& from, const Point& to) {
  return {to[0] - from[0], to[1] - from[1], to[2] - from[2]};
}

double angle_between(const Point& a, const Point& b) {
  const double dot = a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  return std::acos(std::clamp(dot / (distance_between(a, {}) * distance_between(b, {})), -1.0, 1.0));
}

std::optional<Places> places_under(const Cure& cure, const Probe& probe, const Excerpt& excerpt) {
  const Sample& sample = probe.sample;
  const double lag = sample.time >= cure.since ? cure.lag : 0;
  const double own_lag = cure.stamps_measurements && cure.applies_to(sample.robots[0], excerpt) ? lag : 0;
  Places places{};
  for (std::size_t i = 0; i < robots_in(sample.kind); ++i) {
    const bool applies = (lag != 0 || cure.frame) && cure.applies_to(sample.robots[i], excerpt);
    const double later = (applies ? lag : 0) - own_lag;
    // A lag that reached back to before it began would cure any spoof.
    if (later != 0 && sample.time + later < cure.since) return std::nullopt;
    const std::optional<Point> claim =
        later == 0 ? probe.claims[i] : excerpt.position_at(sample.robots[i], sample.time + later);
    if (!claim) return std::nullopt;
    places[i] = applies && cure.frame ? (*cure.frame)(*claim) : *claim;
    for (std::size_t axis = 0; axis < 3; ++axis) places[i][axis] *= cure.stretch[axis];
  }
  return places;
}

/// m along a link, from both of its ends.
double rounding_sigma(const Point& steps, const Point& along, double reach) {
  const Point seen = {steps[0] * along[0], steps[1] * along[1], steps[2] * along[2]};
  return distance_between(reach > 0 ? seen : steps, {}) / (reach > 0 ? reach : 1) / std::sqrt(6.0);
}

/// In whatever frames, a range changes by no more than its two robots have travelled.
void allow_own_frames(Comparison& range, const Probe& probe, const Places& at, const Excerpt& excerpt) {
  const Sample* first = excerpt.first_on_link(probe.sample);
  double travel = range.tolerance;  // the first reading has its noise too
  for (std::size_t i = 0; i < 2; ++i) {
    const RobotId robot = probe.sample.robots[i];
    if (robot >= excerpt.tracks().size() || excerpt.tracks()[robot].empty()) continue;  // an anchor
    const bool has_fix = at[i] != Point{};
    travel += has_fix ? distance_between(at[i], excerpt.tracks()[robot].front().point) : HUGE_VAL;
  }
  if (first != nullptr)
    range.expected = std::clamp(range.measured, first->value[0] - travel, first->value[0] + travel);
  range.vagueness = 1 + travel / range.tolerance;
}

/// `reach` turns metres into the radians of a direction. `slope` is the sine of a range's elevation.
double tolerance_of(double sigma, const Options& options, double reach = 1, double slope = 0) {
  const double level = options.position_sigma, upright = std::max(options.vertical_sigma, level);
  const double claim_variance = level * level + slope * slope * (upright * upright - level * level);
  return std::max(3 * std::sqrt(sigma * sigma + 2 * claim_variance / (reach * reach)),
                  options.alert_limit / 2 / reach);
}

}  // namespace

Point FrameChange::operator()(const Point& point) const {
  const auto [x, y, z] = swapped ? Point{point[1], point[0], -point[2]} : point;
  return {cos_yaw * x - sin_yaw * y + shift[0], sin_yaw * x + cos_yaw * y + shift[1], z + shift[2]};
}

bool Cure::applies_to(RobotId id, const Excerpt& excerpt) const {
  return robots.empty() ? !excerpt.is_anchor(id) : std::binary_search(robots.begin(), robots.end(), id);
}

bool Cure::touches(const Probe& probe, const Excerpt& excerpt) const {
  const std::size_t ends = robots_in(probe.sample.kind);
  std::size_t inside = 0;
  for (std::size_t i = 0; i < ends; ++i) inside += applies_to(probe.sample.robots[i], excerpt) ? 1U : 0U;
  const bool moves_as_one = inside == ends && (frame || stamps_measurements);
  return inside > 0 && !moves_as_one && probe.sample.time >= since;
}

double Comparison::misfit() const {
  return std::abs(measured - expected) / tolerance;
}

double range_tolerance(const Options& options) {
  return tolerance_of(options.range_sigma, options);
}

std::optional<Comparison> compare(const Probe& probe, const Cure& cure, const Excerpt& excerpt) {
  const std::optional<Places> places = places_under(cure, probe, excerpt);
  if (!places) return std::nullopt;
  const Places& at = *places;
  const Options& options = excerpt.options();
  const SampleKind kind = probe.sample.kind;
  const double value = probe.sample.value[0] * cure.unit;
  const Point toward = offset_between(at[0], at[1]);
  const double reach = distance_between(at[0], at[1]);
  Comparison result;
  if (kind == SampleKind::range) {
    const double slope = reach > 0 ? toward[2] / reach : 0;
    result = {(value - cure.bias) / cure.scale, reach,
              tolerance_of(options.range_sigma, options, 1, slope) + probe.arms};
  } else if (kind == SampleKind::tdoa) {
    result = {value, reach - distance_between(at[0], at[2]), tolerance_of(options.tdoa_sigma, options)};
  } else if (kind == SampleKind::bearing) {
    result = {angle_between(probe.sample.value, toward), 0,
              tolerance_of(options.bearing_sigma, options, reach)};
  } else {
    result = {value, angle_between(toward, offset_between(at[0], at[2])),
              tolerance_of(options.angle_sigma, options, reach)};
  }

  const double exact = result.tolerance;
  if (cure.steps != Point{})
    result.tolerance = std::hypot(exact, 3 * rounding_sigma(cure.steps, toward, reach));
  if (cure.unit != 1 || cure.stretch[0] != 1) {
    // A unit is judged by ratios, so that it neither needs the right sigmas nor fits by shrinking everything.
    constexpr double leeway = 0.25;
    const double size = kind == SampleKind::range  ? reach
                        : kind == SampleKind::tdoa ? distance_between(at[1], at[2]) / 2
                                                   : 1;
    result.tolerance = std::max(leeway * size, std::numeric_limits<double>::min());
  }
  result.vagueness = std::max(1.0, result.tolerance / exact);
  for (std::size_t i = 0; i < robots_in(kind) && cure.frame; ++i)
    result.moved = std::max(result.moved, distance_between(at[i], probe.claims[i].value_or(at[i])));
  if (cure.own_frames) allow_own_frames(result, probe, at, excerpt);
  if (std::isnan(result.misfit())) return std::nullopt;  // robots coincide
  return result;
}

}  // namespace rangeguard::tools
