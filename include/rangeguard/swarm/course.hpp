#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "rangeguard/swarm/history.hpp"
#include "rangeguard/swarm/motion.hpp"

namespace rangeguard::detail {

/// Whether a robot's claims reach to some moment.
enum class Cover : std::uint8_t {
  covered,
  pending,  ///< its next claim will
  broken,   ///< they broke off after it, by a jump or a gap
  expired,  ///< it is older than their history
};

/// How a robot's claims broke off since the last epoch. Older readings no longer bear on them.
template <int Dim>
struct Break {
  Axes<Dim> shift;  ///< of its claim, from where the earlier ones led
  bool jumped = false;
  bool resumed = false;  ///< after a silence
  bool gap = false;      ///< in its stamps too; otherwise its claims were only held up

  explicit operator bool() const { return jumped || resumed; }
};

/// One robot's claims over time. While it is silent they coast.
template <int Dim>
class Course {
 public:
  using Point = Axes<Dim>;
  using Past = History<Point>;

  /// An anchor's claim is its survey, and never ages.
  static Course fixed_at(const Point& position) {
    Course course;
    course.claim.position = position;
    course.state_ = State::fixed;
    return course;
  }

  /// In the order of their times. One that is older than the claim only fills in the past.
  void add(double time, const Point& position, const Accuracy& accuracy, Past& past, const Options& options) {
    if (time >= claim.time) {
      const bool gap = claim.interval > 0 && time - claim.time > lifetime(claim.interval, options.max_age);
      if (claim.time != never && !coming_.resumed && (gap || state_ == State::silent)) {
        coming_.resumed = true;
        coast_ = {claim.position - coming_.shift, claim.level_velocity(), claim.time};
      }
      const bool first = claim.time == never;
      const auto jump = motion_.follow(claim, time, position, accuracy, options);
      coming_.shift += jump.value_or(Point{});
      coming_.jumped = coming_.jumped || jump;
      coming_.gap = coming_.gap || gap;
      if (jump || gap || first) {
        past.clear();
        unbroken_since_ = time;
      }
      has_news_ = true;
    }
    if (time >= unbroken_since_) past.add(time, position, options.max_age);
  }

  /// Begins an epoch.
  void advance(double now, const Options& options) {
    if (state_ == State::fixed) return;
    if (std::exchange(has_news_, false)) arrivals_.hear(now);
    const double patience = arrivals_.patience(options.max_age, options.forget_after);
    const bool silent = arrivals_.silence(now) > patience || now - claim.time > patience + options.max_age;
    state_ = silent ? State::silent : State::live;
    last_break = std::exchange(coming_, {});
    if (last_break.resumed)
      last_break.shift = at(now).position - (coast_.position + (now - coast_.time) * coast_.velocity);
  }

  bool has_fix() const { return state_ != State::silent; }
  double usual_silence() const { return arrivals_.patience(0, 0); }

  /// By the last claim alone.
  Moment<Dim> at(double time) const {
    if (state_ == State::fixed || claim.time == never) return {claim.position, {}};
    if (state_ == State::silent) return {claim.coasted_to(time), claim.level_velocity()};

    const double span = square(time - claim.time);
    return {claim.position_at(time), claim.velocity_at(time),
            span * (claim.velocity_variance + span * square(swerve / 2))};
  }

  /// Fills in the `moment` at a time that its claims cover, between those that bracket it. That takes no
  /// noisy velocity.
  Cover find(double time, const Past& past, Moment<Dim>& moment) const {
    if (state_ == State::live && claim.time != never && time > claim.time + reach) return Cover::pending;
    if (time < claim.time) {
      if (time < unbroken_since_ - reach) return Cover::broken;
      if (time < past[past.size() - 1].time - reach) return Cover::expired;
    }
    if (time >= claim.time || past.size() < 2) {
      moment = at(time);
      return Cover::covered;
    }
    const auto [before, after] = past.around(time);
    const Point velocity = (after.value - before.value) / (after.time - before.time);
    const double sag = (time - before.time) * (after.time - time) / 2;  // per unit of acceleration
    moment = {before.value + (time - before.time) * velocity, velocity,
              square(sag) * (square(swerve) + claim.acceleration.squared() / Dim)};
    return Cover::covered;
  }

  Claim<Dim> claim;  ///< the newest
  Break<Dim> last_break;

 private:
  static constexpr double reach = 0.03;  ///< s for which a claim is carried, in place of waiting for the next
  static constexpr double swerve = 1;    ///< m/s², sigma of acceleration that the claims do not show

  enum class State : std::uint8_t { live, silent, fixed };

  struct Coast {
    Point position;
    Point velocity;
    double time = 0;
  };

  State state_ = State::live;
  bool has_news_ = false;
  double unbroken_since_ = never;
  Cadence arrivals_;
  Motion<Dim> motion_;
  Break<Dim> coming_;
  Coast coast_;  ///< where it was taken to be during its last silence
};

}  // namespace rangeguard::detail
