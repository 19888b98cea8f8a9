// How a link's readings, from both directions and from any of its radios, go into its track.
#pragma once

#include <algorithm>
#include <cmath>

#include "rangeguard/methods/robust/model/noise.hpp"
#include "rangeguard/methods/robust/scene.hpp"

namespace rangeguard::detail {

template <class Scene>
bool cannot_repeat(const Scene& scene, const Repeats& repeats) {
  return repeats.rules_out_repeats() || (scene.calibration.fine_and_noisy && !repeats.is_coarse());
}

/// One link's part in an epoch's intake.
template <class Scene>
class RangeIntake {
 public:
  using Link = typename Scene::Swarm::RangeLink;
  using Reading = typename Link::Reading;
  using Ends = Moments<typename Scene::Swarm, Link>;

  RangeIntake(const Scene& scene, Link& link)
      : scene_(scene),
        link_(link),
        track_(link.state),
        first_(scene.peers[link.robots[0]]),
        second_(scene.peers[link.robots[1]]) {}

  /// A robot's claims have broken off. The latest readings are paired afresh, if the new claims cover them.
  [[gnu::noinline]] void start_again() {
    track_.mean.clear();
    track_.dissent = {};
    track_.leapt = 0;
    const std::size_t older = link_.readings[1].time < link_.readings[0].time ? 1 : 0;
    for (const Reading& reading : {link_.readings[older], link_.readings[1 - older]}) {
      if (reading.time > track_.changed || reading.time == never) continue;
      if (cover_of(scene_.swarm, link_, reading.time) == Cover::covered)
        average(reading, observe(reading, moments_of(scene_.swarm, link_, reading)));
    }
    taken = stepped = false;
  }

  /// False if it contradicts later ones.
  bool take(const Reading& reading, const Ends& ends) {
    const Seen seen = observe(reading, ends);
    if (seen.time < track_.mean.time() - instant && track_.mean.is_step(seen)) return false;
    track_.heard = scene_.now();
    if (!is_junk(reading, seen) && is_news(reading, seen)) average(reading, seen);
    return true;
  }

  bool taken = false;
  bool stepped = false;  ///< a reading took the place of all before it

 private:
  static constexpr float junk_memory = 5;  ///< readings

  struct Seen : Observation {
    double metres;  ///< less its radios' skew
    typename Scene::Point baseline;
    double length;
  };

  bool is_between_claims() const { return first_.is_believed() && second_.is_believed(); }

  /// The distance between the radios, with the robots at their offsets.
  double distance(const typename Scene::Point& baseline, double length, double age) const {
    return is_between_claims() ? length : (baseline + first_.offset_at(age) - second_.offset_at(age)).norm();
  }

  Seen observe(const Reading& reading, const Ends& ends) const {
    Seen seen;
    const double sigma = (std::max)(double(reading.sigma), scene_.options().range_sigma);
    seen.time = reading.time;
    seen.metres =
        reading.metres + double(reading.way == 0 ? second_.skew - first_.skew : first_.skew - second_.skew);
    seen.baseline = ends[0].position - ends[1].position;
    seen.length = seen.baseline.norm();
    seen.innovation = (seen.metres - track_.metres) * scene_.calibration.inverse_scale -
                      distance(seen.baseline, seen.length, scene_.now() - seen.time) +
                      distance(track_.baseline, track_.length, track_.mean.age(scene_.now()));
    const double closing = (ends[0].velocity - ends[1].velocity).dot(seen.baseline);
    seen.noise = square(sigma);
    seen.carry = ends[0].variance + ends[1].variance +
                 square(assume::stamp_error * closing) / (square(seen.length) + seen.noise);
    seen.jitter = double(first_.jitter + second_.jitter);
    seen.drift = forgetfulness(first_) * first_.drift + forgetfulness(second_) * second_.drift;
    return seen;
  }

  /// Robots cannot leap, so neither can ranges. A link that keeps doing so is not heard at all for a time.
  bool is_junk(const Reading& reading, const Seen& seen) {
    if (std::isinf(reading.change)) return false;
    const double gap =
        (std::max)(reading.time - link_.readings[reading.way].time, track_.mean.arrivals.interval());
    const double most =
        assume::largest_step + assume::scale_spread * reading.metres + assume::closing_speed * gap;
    const bool leapt = double(std::abs(reading.change)) > most &&
                       (track_.mean.is_empty() || std::abs(seen.innovation) > most);
    track_.erratic += ((leapt ? 1.0F : 0.0F) - track_.erratic) / junk_memory;
    return leapt || 2 * track_.erratic > 1;
  }

  /// A repeat is news only from a radio that can repeat. Until that is known, it must fit the claims just as
  /// it did at first, or have outlasted any logger's hold.
  bool is_news(const Reading& reading, const Seen& seen) {
    const double sigma = scene_.options().range_sigma;
    if (reading.change != 0) {
      track_.changed = (std::max)(track_.changed, reading.time);
      if (!std::isinf(reading.change) && !track_.repeats.rules_out_repeats())
        track_.repeats.note(double(reading.change), track_.mean.is_empty() ? 0 : seen.innovation, sigma);
      return true;
    }
    return !cannot_repeat(scene_, track_.repeats) && (track_.mean.is_empty() || track_.repeats.is_coarse() ||
                                                      reading.time - track_.changed > assume::longest_hold ||
                                                      std::abs(seen.innovation) < Repeats::rounding * sigma);
  }

  /// Of two directions that disagree, one may be forged to fit a false claim. So the one that accuses stands.
  /// Returns whether that is the new one.
  [[gnu::noinline]] bool settle_dispute(const Reading& reading, const Seen& seen) {
    if (seen.time - track_.mean.time() > lifetime(track_.mean.arrivals.interval(), scene_.options().max_age))
      return true;
    const double excess = std::abs(scene_.distance(link_, seen.metres) - seen.length);
    const double held_excess = std::abs(scene_.distance(link_, track_.metres) - track_.length);
    const bool accuses = excess > held_excess;
    track_.disputed = true;
    track_.self_serving = {};
    track_.self_serving[accuses ? track_.way : reading.way] =
        (std::min)(excess, held_excess) < scene_.limit();
    return accuses;
  }

  void average(const Reading& reading, const Seen& seen) {
    const bool steps = track_.mean.is_step(seen);
    track_.dissent.note_reading(
        scene_.distance(link_, seen.metres) - seen.length,
        seen.noise + seen.carry + seen.jitter / 2 + scene_.calibration.extra_variance);
    const bool turns = reading.way != track_.way && !track_.mean.is_empty();
    if (turns && steps && !settle_dispute(reading, seen)) return;
    if (turns != steps) track_.disputed = track_.self_serving[0] = track_.self_serving[1] = false;
    if (steps && agreeing_ > 1) return;  // within an epoch, the readings that agree stand
    agreeing_ = steps ? 1 : agreeing_ + 1;
    if (steps && !track_.mean.is_empty()) track_.leapt += float(seen.innovation);
    const bool is_newest = seen.time >= track_.mean.time();
    const double beyond = track_.mean.take(seen, steps) * scene_.calibration.scale;
    if (is_newest) {
      track_.metres = seen.metres + beyond;
      track_.baseline = seen.baseline;
      track_.length = seen.length;
      track_.way = reading.way;
    } else {
      track_.metres += seen.innovation * scene_.calibration.scale + beyond;
    }
    taken = true;
    stepped = stepped || steps;
  }

  const Scene& scene_;
  Link& link_;
  RangeTrack<Scene::dim>& track_;
  const Peer<Scene::dim>& first_;
  const Peer<Scene::dim>& second_;
  int agreeing_ = 0;
};

}  // namespace rangeguard::detail
