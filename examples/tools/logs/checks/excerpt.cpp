#include "logs/checks/excerpt.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <tuple>

#include "logs/rows/named_sample.hpp"

namespace rangeguard::tools {
namespace {

bool by_link_then_time(const Sample& a, const Sample& b) {
  return std::tie(a.kind, a.robots[0], a.robots[1], a.robots[2], a.time) <
         std::tie(b.kind, b.robots[0], b.robots[1], b.robots[2], b.time);
}

}  // namespace

double distance_between(const Point& a, const Point& b) {
  const double x = a[0] - b[0], y = a[1] - b[1], z = a[2] - b[2];
  return std::sqrt(x * x + y * y + z * z);
}

double quantile(std::vector<double> values, double share) {
  if (values.empty()) return std::numeric_limits<double>::quiet_NaN();
  const auto at =
      values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size() - 1));
  std::nth_element(values.begin(), at, values.end());
  return *at;
}

bool Probe::names(RobotId robot) const {
  const auto last = sample.robots.begin() + robots_in(sample.kind);
  return std::find(sample.robots.begin(), last, robot) != last;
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
  constexpr std::size_t most_kept = 200;
  if (earlier_probes_.empty()) {
    close();
    earlier_probes_ = probes(SampleKind::range, most_kept);
  }
  for (Track& track : tracks_) track = Track();
  measurements_.clear();
  size_ = 0;
}

std::size_t Excerpt::robot_count() const {
  return static_cast<std::size_t>(
      std::count_if(tracks_.begin(), tracks_.end(), [](const Track& track) { return !track.empty(); }));
}

std::vector<Probe> Excerpt::probes(SampleKind kind, std::size_t most) const {
  const auto first = std::partition_point(measurements_.begin(), measurements_.end(),
                                          [&](const Sample& sample) { return sample.kind < kind; });
  const auto last = std::partition_point(first, measurements_.end(),
                                         [&](const Sample& sample) { return sample.kind == kind; });
  const auto count = static_cast<std::size_t>(last - first);
  // Steps of the golden ratio never fall into step with the number of readings on a link.
  auto stride = static_cast<std::size_t>(0.6180339887498949 * static_cast<double>(count));
  while (count > 0 && std::gcd(stride, count) != 1) ++stride;
  std::vector<Probe> probes(std::min(count, most));
  for (std::size_t i = 0; i < probes.size(); ++i) {
    Probe& probe = probes[i];
    probe.sample = first[static_cast<std::ptrdiff_t>(i * stride % count)];
    for (std::size_t end = 0; end < robots_in(kind); ++end) {
      const RobotId robot = probe.sample.robots[end];
      probe.claims[end] = position_at(robot, probe.sample.time);
      if (const auto arm = arms_.find(robot); arm != arms_.end()) probe.arms += arm->second;
    }
  }
  return probes;
}

const Sample* Excerpt::first_on_link(const Sample& measurement) const {
  Sample wanted = measurement;
  wanted.time = -std::numeric_limits<double>::infinity();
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

}  // namespace rangeguard::tools
