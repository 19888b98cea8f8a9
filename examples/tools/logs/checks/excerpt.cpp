#include "logs/checks/excerpt.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <tuple>

#include "logs/rows/named_sample.hpp"

namespace rangeguard::tools {
namespace {

Point offset_between(const Point& from, const Point& to) {
  return {to[0] - from[0], to[1] - from[1], to[2] - from[2]};
}

double dot_product(const Point& a, const Point& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

double angle_between(const Point& a, const Point& b) {
  return std::acos(
      std::clamp(dot_product(a, b) / std::sqrt(dot_product(a, a) * dot_product(b, b)), -1.0, 1.0));
}

bool by_link_then_time(const Sample& a, const Sample& b) {
  return std::tie(a.kind, a.robots[0], a.robots[1], a.robots[2], a.time) <
         std::tie(b.kind, b.robots[0], b.robots[1], b.robots[2], b.time);
}

}  // namespace

double distance_between(const Point& a, const Point& b) {
  const Point offset = offset_between(a, b);
  return std::sqrt(dot_product(offset, offset));
}

double quantile(std::vector<double> values, double share) {
  if (values.empty()) return std::numeric_limits<double>::quiet_NaN();
  const auto at =
      values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size() - 1));
  std::nth_element(values.begin(), at, values.end());
  return *at;
}

double Comparison::misfit() const {
  return std::abs(measured - expected) / tolerance;
}

Excerpt::Excerpt(const Options& options, const Rig& rig) : options_(options) {
  for (const Rig::Anchor& anchor : rig.anchors) anchors_[anchor.id] = anchor.position;
  for (const Rig::Radio& radio : rig.radios) {
    radios_[radio.id] = radio;
    arms_[radio.robot] = std::max(arms_[radio.robot], distance_between(radio.offset, {}));
  }
}

void Excerpt::add(const Sample& sample) {
  if (size_++ == 0) start_ = sample.time;
  end_ = sample.time;
  if (sample.kind == SampleKind::attitude || std::isnan(sample.value[0])) return;
  if (sample.kind == SampleKind::position) {
    if (sample.robots[0] >= tracks_.size()) tracks_.resize(std::size_t{sample.robots[0]} + 1);
    tracks_[sample.robots[0]].push_back({sample.time, sample.value});
  } else if (sample.kind != SampleKind::range || sample.value[0] > 0) {
    Sample between_carriers = sample;
    for (std::size_t i = 0; i < robots_in(sample.kind) && !radios_.empty(); ++i) {
      if (const auto radio = radios_.find(sample.robots[i]); radio != radios_.end())
        between_carriers.robots[i] = radio->second.robot;
    }
    if (between_carriers.robots[0] != between_carriers.robots[1]) measurements_.push_back(between_carriers);
  }
}

bool Excerpt::full() const {
  constexpr double seconds = 180;
  constexpr std::size_t fewest_samples = 2000;
  constexpr std::size_t most_samples = 300'000;
  return size_ >= most_samples || (size_ >= fewest_samples && duration() >= seconds);
}

void Excerpt::close() {
  std::stable_sort(measurements_.begin(), measurements_.end(), by_link_then_time);
}

void Excerpt::clear() {
  for (Track& track : tracks_) track = Track();
  measurements_.clear();
  size_ = 0;
  range_scale_ = 1;
}

std::vector<Sample> Excerpt::probes(SampleKind kind, std::size_t most) const {
  const auto first = std::partition_point(measurements_.begin(), measurements_.end(),
                                          [&](const Sample& sample) { return sample.kind < kind; });
  const auto last = std::partition_point(first, measurements_.end(),
                                         [&](const Sample& sample) { return sample.kind == kind; });
  if (static_cast<std::size_t>(last - first) <= most) return {first, last};
  // Steps of the golden ratio never fall into step with the number of readings on a link.
  std::vector<Sample> probes;
  for (std::size_t i = 0; i < most; ++i) {
    const double share = std::fmod(static_cast<double>(i) * 0.6180339887498949, 1.0);
    probes.push_back(first[static_cast<std::ptrdiff_t>(share * static_cast<double>(last - first))]);
  }
  return probes;
}

const Sample* Excerpt::on_same_link(const Sample& measurement, double time) const {
  Sample wanted = measurement;
  wanted.time = time;
  const auto found = std::lower_bound(measurements_.begin(), measurements_.end(), wanted, by_link_then_time);
  const bool same =
      found != measurements_.end() && found->kind == wanted.kind && found->robots == wanted.robots;
  return same ? &*found : nullptr;
}

std::optional<Point> Excerpt::position_at(RobotId robot, double time) const {
  if (const auto anchor = anchors_.find(robot); anchor != anchors_.end()) return anchor->second;
  if (robot >= tracks_.size()) return std::nullopt;
  const Track& track = tracks_[robot];
  const auto after =
      std::partition_point(track.begin(), track.end(), [&](const Fix& fix) { return fix.time < time; });
  if (after == track.end()) return std::nullopt;
  if (after->time == time) return after->point;
  if (after == track.begin() || after->time - after[-1].time > options_.max_age) return std::nullopt;
  const Fix& before = after[-1];
  const double share = (time - before.time) / (after->time - before.time);
  Point point = before.point;
  for (std::size_t axis = 0; axis < point.size(); ++axis)
    point[axis] += share * (after->point[axis] - point[axis]);
  return point;
}

std::optional<Comparison> Excerpt::compare(const Sample& measurement, double lag,
                                           std::optional<RobotId> lagging) const {
  std::array<Point, 3> at{};
  double arms = 0;
  for (std::size_t i = 0; i < robots_in(measurement.kind); ++i) {
    const RobotId robot = measurement.robots[i];
    if (const auto arm = arms_.find(robot); arm != arms_.end()) arms += arm->second;
    const std::optional<Point> point =
        position_at(robot, measurement.time + (lagging.value_or(robot) == robot ? lag : 0));
    if (!point) return std::nullopt;
    at[i] = *point;
  }
  const double reach = distance_between(at[0], at[1]);
  const double slack = std::max(options_.alert_limit, 4 * options_.position_sigma);  // m
  const auto tolerance = [](double sigma, double from_positions) {
    return std::max(3 * sigma, from_positions);
  };
  const double value = measurement.value[0];
  const Point toward = offset_between(at[0], at[1]);
  Comparison comparison = {value / range_scale_, reach, tolerance(options_.range_sigma, slack) + arms};
  if (measurement.kind == SampleKind::bearing) {
    comparison = {angle_between(measurement.value, toward), 0,
                  tolerance(options_.bearing_sigma, slack / reach)};
  } else if (measurement.kind == SampleKind::tdoa) {
    comparison = {value, reach - distance_between(at[0], at[2]), tolerance(options_.tdoa_sigma, slack)};
  } else if (measurement.kind == SampleKind::angle) {
    comparison = {value, angle_between(toward, offset_between(at[0], at[2])),
                  tolerance(options_.angle_sigma, slack / reach)};
  }
  if (std::isnan(comparison.misfit())) return std::nullopt;  // robots coincide
  return comparison;
}

}  // namespace rangeguard::tools
