#include "replay/formation_survey.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "common/text.hpp"
#include "report/findings/robot_totals.hpp"

namespace rangeguard::tools {
namespace {

constexpr int most_moments = 7;
constexpr std::size_t largest_patch = 200;  // robots; this bounds the cost in a swarm of any size
constexpr double farthest_point = 1e9;      // m; the library refuses more

using Places = std::map<RobotId, Point>;

double quantile_of(std::vector<double> values, double share) {
  std::sort(values.begin(), values.end());
  return values.at(static_cast<std::size_t>(share * static_cast<double>(values.size())));
}

/// Where the robots that have a fix are believed to be.
Places places_of(const Epoch& epoch) {
  Places places;
  for (const RobotRow& row : epoch.robots) {
    Point place = row.reported;
    for (std::size_t axis = 0; axis < 3; ++axis) place[axis] += row.correction[axis];
    if (reason_of(row) != Reason::no_fix && std::hypot(place[0], place[1], place[2]) < farthest_point)
      places[row.id] = place;
  }
  return places;
}

/// All robots, or in a large swarm those nearest to an unverified one, the nearest first.
std::vector<RobotId> patch_of(const Epoch& epoch, const Places& places) {
  Point centre = places.begin()->second;
  for (const RobotRow& row : epoch.robots) {
    if (row.status == Status::unverified && places.count(row.id) > 0) centre = places.at(row.id);
  }
  std::set<std::pair<double, RobotId>> by_distance;
  for (const auto& [id, at] : places)
    by_distance.emplace(std::hypot(at[0] - centre[0], at[1] - centre[1], at[2] - centre[2]), id);
  std::vector<RobotId> patch;
  for (const auto& [distance, id] : by_distance) {
    if (patch.size() < largest_patch) patch.push_back(id);
  }
  return patch;
}

}  // namespace

void FormationSurvey::add(const Sample& sample) {
  if (sample.kind == SampleKind::position) {
    stated_[sample.robots[0]] = sample.accuracy;
  } else if (sample.kind == SampleKind::range) {
    links_.hear(sample.robots[0], sample.robots[1], sample.time);
  } else if (sample.kind != SampleKind::attitude) {
    only_ranges_ = false;
  }
}

void FormationSurvey::add(const Epoch& epoch, double done) {
  verdicts_ += epoch.robots.size();
  for (const RobotRow& row : epoch.robots) unverified_ += row.status == Status::unverified ? 1 : 0;
  const int passed = std::min(static_cast<int>(done * (most_moments + 1)), most_moments);
  if (passed > moments_passed_) keep(epoch);
  moments_passed_ = passed;
}

void FormationSurvey::keep(const Epoch& epoch) {
  const Places places = places_of(epoch);
  if (places.empty()) return;
  Moment moment{{}, options_at(epoch)};
  FormationPlan& plan = moment.plan;
  std::map<RobotId, std::uint32_t> numbers;
  for (const RobotId id : patch_of(epoch, places)) {
    numbers[id] = static_cast<std::uint32_t>(plan.robots.size());
    plan.robots.push_back(places.at(id));
  }
  // The rim of a patch has lost links that it really has.
  moment.judged = places.size() > largest_patch ? largest_patch / 4 : places.size();
  for (const Rig::Anchor& anchor : settings_.rig.anchors) {
    numbers[anchor.id] = static_cast<std::uint32_t>(plan.robots.size() + plan.anchors.size());
    plan.anchors.push_back(anchor.position);
  }
  for (const auto& [a, b] : links_.fresh(epoch.time, settings_.options.forget_after)) {
    if (numbers.count(a) > 0 && numbers.count(b) > 0) plan.links.push_back({numbers[a], numbers[b]});
  }
  moments_.push_back(std::move(moment));
}

/// The sigmas that were given, or those of the ranges and of the median receiver where they are worse.
Options FormationSurvey::options_at(const Epoch& epoch) const {
  const auto median_stated = [this](double Accuracy::*axis) {
    std::vector<double> sigmas;
    for (const auto& [id, accuracy] : stated_)
      sigmas.push_back(accuracy.*axis < farthest_point ? accuracy.*axis : 0);
    return sigmas.empty() ? 0 : quantile_of(sigmas, 0.5);
  };
  Options options = settings_.options;
  if (options.vertical_sigma == 0) options.vertical_sigma = options.position_sigma;
  options.position_sigma = std::max(options.position_sigma, median_stated(&Accuracy::horizontal));
  options.vertical_sigma = std::max(options.vertical_sigma, median_stated(&Accuracy::vertical));
  options.range_sigma = std::max(options.range_sigma, epoch.range_sigma);
  return options;
}

std::string FormationSurvey::advice() const {
  if (5 * unverified_ < verdicts_ || moments_.empty() || !only_ranges_ || settings_.method == Method::paper)
    return "";
  std::vector<double> needed;  // at each moment, by nine in ten of the robots that their links pin
  std::size_t robots = 0;
  std::size_t loose = 0;
  for (const Moment& moment : moments_) {
    std::vector<double> limits = smallest_alert_limits(moment.plan, moment.options, settings_.dimension);
    limits.resize(moment.judged);
    const auto end = std::remove(limits.begin(), limits.end(), HUGE_VAL);
    robots += limits.size();
    loose += static_cast<std::size_t>(limits.end() - end);
    if (end != limits.begin()) needed.push_back(quantile_of({limits.begin(), end}, 0.9));
  }
  if (2 * loose > robots)
    return "No alert limit would do for this formation: its links do not pin most robots.";
  const double limit = round_up(quantile_of(needed, 0.75));
  const std::string lead =
      "With links read several times a second, this formation would support an alert limit of " +
      brief(limit) + " m" + (loose > 0 ? " for the robots that its links pin" : "");
  if (limit > settings_.options.alert_limit)
    return lead + ". Pass --alert-limit " + brief(limit) + " if errors of that size are harmless.";
  return lead + (loose > 0 ? ". The others need more links." : ", so its shape is not the cause.");
}

}  // namespace rangeguard::tools
