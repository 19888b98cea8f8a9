#include "workload/flight.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace rangeguard::bench {
namespace {

constexpr double wander = 2;  // m from the station, on each axis
constexpr double full_turn = 6.283185307179586;
constexpr std::size_t epochs_to_settle = 10;

}  // namespace

std::size_t flight_epochs(std::size_t robots) {
  return epochs_per_attack * std::max<std::size_t>(2, 400 / robots);
}

Flight::Flight(const Work& work)
    : work_(work), paths_(work.robots), truth_(work.robots), offsets_(work.robots) {
  const std::size_t robots = work.robots;
  const double side = cube_side(robots);
  for (Path& path : paths_) {
    for (double& coordinate : path.station) coordinate = uniform(0, side);
    for (double& rate : path.rate) rate = uniform(0.1, 0.5);
    for (double& phase : path.phase) phase = uniform(0, full_turn);
  }
  frame_.reported.resize(robots);
  frame_.ranges.resize(robots * work.neighbours);
  frame_.spoofed.resize(robots);
}

const Frame& Flight::next() {
  if (epoch_ % epochs_per_attack == 0) choose_victims();
  frame_.settled = epoch_ % epochs_per_attack >= epochs_to_settle;
  frame_.time = static_cast<double>(epoch_++) * epoch_seconds;

  for (std::size_t i = 0; i < paths_.size(); ++i) {
    const Path& path = paths_[i];
    for (std::size_t axis = 0; axis < 3; ++axis) {
      truth_[i][axis] =
          path.station[axis] + wander * std::sin(path.rate[axis] * frame_.time + path.phase[axis]);
      frame_.reported[i][axis] = truth_[i][axis] + offsets_[i][axis] + noise_(random_);
    }
  }

  const std::vector<Index> nearest = nearest_neighbours(truth_, work_.neighbours, spacing);
  if (work_.rigged) {
    range_between_radios(nearest);
    return frame_;
  }
  for (std::size_t k = 0; k < nearest.size(); ++k) {
    const auto from = static_cast<RobotId>(k / work_.neighbours);
    frame_.ranges[k] = {from, nearest[k], distance(truth_[from], truth_[nearest[k]]) + noise_(random_)};
  }
  return frame_;
}

/// A robot's two radios take turns, so that each of a pair's four links is read at every fourth epoch.
void Flight::range_between_radios(const std::vector<Index>& nearest) {
  const Rig rig{work_.robots};
  frame_.yaws.clear();
  for (const Path& path : paths_) frame_.yaws.push_back(path.phase[0] + path.rate[0] * frame_.time);
  const auto measure = [&](RobotId from, RobotId to) {
    const double metres = distance(rig.place(from, truth_, frame_.yaws), rig.place(to, truth_, frame_.yaws));
    frame_.ranges.push_back({from, to, metres + noise_(random_)});
  };
  frame_.ranges.clear();
  for (std::size_t robot = 0; robot < work_.robots; ++robot) {
    const RobotId radio = rig.radio_id(robot, epoch_ % 2);
    for (std::size_t k = 0; k < work_.neighbours; ++k) {
      measure(radio, rig.radio_id(nearest[robot * work_.neighbours + k], epoch_ / 2 % 2));
    }
    for (std::size_t anchor = 0; anchor < Rig::anchors; ++anchor) measure(radio, rig.anchor_id(anchor));
  }
}

void Flight::choose_victims() {
  std::vector<std::size_t> victims(paths_.size());
  std::iota(victims.begin(), victims.end(), 0);
  std::shuffle(victims.begin(), victims.end(), random_);
  victims.resize(std::max<std::size_t>(1, paths_.size() / 10));

  offsets_.assign(paths_.size(), Point{});
  frame_.spoofed.assign(paths_.size(), false);
  for (const std::size_t i : victims) {
    const Point direction = {noise_(random_), noise_(random_), noise_(random_)};
    const double scale = uniform(2, 6) / distance(direction, Point{});
    offsets_[i] = {scale * direction[0], scale * direction[1], scale * direction[2]};
    frame_.spoofed[i] = true;
  }
}

double Flight::uniform(double low, double high) {
  return std::uniform_real_distribution<double>(low, high)(random_);
}

}  // namespace rangeguard::bench
