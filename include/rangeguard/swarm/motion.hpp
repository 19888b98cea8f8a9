#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "rangeguard/core/options.hpp"
#include "rangeguard/swarm/claim.hpp"

namespace rangeguard::detail {

/// A running mean of squares that forgets a wild value as soon as two calm ones follow it.
class MeanSquare {
 public:
  void add(double squared) {
    count_ = (std::min)(count_ + 1, memory);
    mean_ = (std::min)(mean_ + (squared - mean_) / count_, wild * (std::max)(squared, last_));
    last_ = squared;
  }
  double value() const { return mean_; }
  bool known() const { return count_ >= 2; }

 private:
  static constexpr double memory = 10;  ///< samples
  static constexpr double wild = 25;    ///< five sigmas

  double mean_ = 0;
  double last_ = 0;
  double count_ = 0;
};

/// Learns a robot's motion from its claims, as an alpha-beta-gamma filter, and tells motion from jumps, which
/// no robot makes.
template <int Dim>
class Motion {
 public:
  /// `time` is no earlier than the claim's. Returns by how much the claim has jumped, if it has.
  std::optional<Axes<Dim>> follow(Claim<Dim>& claim, double time, const Axes<Dim>& position,
                                  const Accuracy& accuracy, const Options& options) {
    const double step = time - claim.time;
    std::optional<Axes<Dim>> jump;
    if (step > (std::max)(lifetime(claim.interval, options.max_age), options.forget_after)) {
      *this = {};
      claim = {};
      claim.velocity_variance = square(unknown_speed);
      base_ = position;
      base_time_ = time;
    } else if (step > 0) {
      if (surprise_.known()) jump = watch_for_jump(claim, time, position, accuracy, options);
      claim.interval = next_interval(claim.interval, step);
    }
    claim.time = time;
    claim.position = position;
    claim.accuracy = accuracy;
    if (time - base_time_ >= baseline) learn(claim, options);
    return jump;
  }

  /// m² per axis by which one claim's error differs from the last's. Manoeuvres inflate it.
  static double jitter(const Claim<Dim>& claim) {
    return claim.velocity_variance * square((std::max)(claim.interval, baseline));
  }

 private:
  static constexpr double baseline = 0.08;          ///< s; over less, noise would swamp a velocity
  static constexpr double velocity_memory = 0.2;    ///< s
  static constexpr double acceleration_memory = 1;  ///< s
  static constexpr double unknown_speed = 10;       ///< m/s per axis, until a second sample gives it
  static constexpr double highest_speed = 1e4;      ///< m/s; beyond it the claims are junk
  static constexpr double hardest_swerve = 6;       ///< m/s² of sudden acceleration that is still motion
  static constexpr double jump_sigmas = 6;          ///< of the usual miss, whose own estimate is rough

  /// The noise that a receiver states, before or after, excuses a jump as large.
  std::optional<Axes<Dim>> watch_for_jump(Claim<Dim>& claim, double time, const Axes<Dim>& position,
                                          const Accuracy& accuracy, const Options& options) {
    const double step = time - claim.time;
    const Axes<Dim> miss = position - claim.position_at(time);
    const double swerve = hardest_swerve * square(step) / 2;
    const bool was_jumping = std::exchange(jumping_, false);
    if (miss.squared() <= square(options.alert_limit / 2 + swerve)) return std::nullopt;
    const auto noise = [&](double sigma, double before, double after) {
      const double usual = std::sqrt(claim.velocity_variance) * (std::max)(step, baseline);
      return square(jump_sigmas * (std::max)({usual, sigma, 2 * before, 2 * after}) + swerve);
    };
    if (miss.horizontal_squared() /
                noise(options.position_sigma, claim.accuracy.horizontal, accuracy.horizontal) +
            miss.vertical_squared() / noise((std::max)(options.position_sigma, options.vertical_sigma),
                                            claim.accuracy.vertical, accuracy.vertical) <=
        1)
      return std::nullopt;

    jumping_ = true;
    const Axes<Dim> velocity = (position - claim.position) / step;
    if (was_jumping && 2 * step * (velocity - jump_velocity_).norm() < miss.norm()) {
      claim.velocity = velocity;  // two like jumps in a row are a change of speed
      claim.acceleration = {};
      base_ = claim.position;
      base_time_ = claim.time;
      return std::nullopt;
    }
    base_ += miss;
    jump_velocity_ = velocity;
    surprise_.add(square(jump_sigmas / 2) * claim.velocity_variance);  // claims that keep jumping are noisy
    return miss;
  }

  void learn(Claim<Dim>& claim, const Options& options) {
    const double span = claim.time - base_time_;
    const Axes<Dim> innovation =
        (claim.position - base_) / span - claim.velocity - span / 2 * claim.acceleration;
    if (moving_) {
      const double gain = span / (span + velocity_memory);
      const double turn = gain / (span + acceleration_memory);
      claim.velocity += span * claim.acceleration + (gain + turn * span / 2) * innovation;
      claim.acceleration += turn * innovation;
      surprise_.add(innovation.squared() / Dim);
      claim.velocity_variance = surprise_.value();
    } else {
      claim.velocity = innovation;
      claim.velocity_variance = 2 * square(options.position_sigma / span) + square(hardest_swerve * span / 4);
    }
    moving_ = true;
    if (claim.velocity.squared() > square(highest_speed)) {
      claim.velocity = claim.acceleration = {};
      moving_ = false;
    }
    claim.velocity_variance = (std::min)(claim.velocity_variance, square(highest_speed));
    base_ = claim.position;
    base_time_ = claim.time;
  }

  Axes<Dim> base_;  ///< the claim from which the next velocity is taken
  double base_time_ = never;
  MeanSquare surprise_;  ///< of velocities, per axis
  bool moving_ = false;
  bool jumping_ = false;  ///< at the last sample
  Axes<Dim> jump_velocity_;
};

}  // namespace rangeguard::detail
