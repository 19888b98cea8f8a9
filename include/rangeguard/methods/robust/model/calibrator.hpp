#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "rangeguard/methods/robust/model/link_sample.hpp"

namespace rangeguard::detail {

/// Learns what all ranges have in common, from a sample of links: their scale, their bias and their real
/// noise. Misfit that is spread over the whole swarm is explained here, before any robot is blamed for it.
class Calibrator {
 public:
  /// Returns whether the calibration has changed so much that links must be fitted again.
  template <class Scene>
  bool update(const Scene& scene, RangeCalibration& calibration) {
    const double step = (std::min)(scene.now() - updated_at_, evidence_ == 0 ? first_step : period);
    if (step == 0 || (step < period && step > 0 && is_settled())) return false;
    updated_at_ = scene.now();
    sample_.draw(scene);
    calibration.fine_and_noisy = sample_.rules_out_repeats();
    if (sample_.empty() || step < 0) return false;
    const bool replaced = replace(scene, calibration);
    const double weight = step * double(sample_.size());
    const bool first = evidence_ == 0;  // no fault has been excluded yet, and all would pass for noise
    evidence_ = (std::min)(evidence_, assume::calibration_memory * double(sample_.size())) + weight;
    const bool agrees = refine(calibration, scene.options(), weight / evidence_, step);
    age_ += agrees ? step : 0;
    if (!first)
      learn_noise(calibration, scene.limit(),
                  (std::min)(weight / evidence_, is_known() ? step / (2 * assume::settling) : 1));
    if (!agrees && !is_settled()) evidence_ = weight;  // what was learned amid disorder should not last
    const bool fits = calibration.extra_variance < square(sigmas::agreement * scene.options().range_sigma);
    watch_scale(calibration, is_settled() && fits);
    return replaced || age_ < assume::settling / 2;
  }

  /// Most links have agreed for a while. What changes from now on is no property of the radios.
  bool is_known() const { return !std::isinf(known_variance_); }

  /// From an earlier flight.
  void take_as_known(double scale) {
    *this = {};
    age_ = 2 * assume::settling;
    evidence_ = age_ * LinkSample::most;
    known_scale_ = scale;
    known_variance_ = 0;
  }

  /// Without what the claims have added to it.
  double radios_scale(const RangeCalibration& calibration) const {
    return std::clamp(calibration.is_stretched ? known_scale_ : calibration.scale, 1 / assume::largest_scale,
                      assume::largest_scale);
  }

 private:
  static constexpr double period = 0.3;       ///< s between samples, once settled
  static constexpr double first_step = 0.03;  ///< s that the first sample counts for; faults spoil it
  static constexpr std::size_t most_candidates = 12;

  using Link = LinkSample::Link;

  bool is_settled() const { return age_ > assume::settling; }

  /// Claims may close in by as much again as a radio may be off.
  double largest_scale() const { return is_known() ? square(assume::largest_scale) : assume::largest_scale; }

  /// Tries the scale and the bias that single links suggest, against the present ones with no fault, or
  /// with any one. Once they are known, only the scale can give way, and it must beat the faults that are
  /// held.
  template <class Scene>
  bool replace(const Scene& scene, RangeCalibration& calibration) {
    const double limit = scene.limit();
    const double price = is_known() ? 0 : calibration_cost(calibration, scene.options());
    double best_cost = price + sample_.cost_of(calibration, limit);
    if (best_cost < cost::sound_link * double(sample_.size()) +
                        (std::max)(cost::sound_link * double(sample_.size()), odds::plausible))
      return false;

    if (is_known()) best_cost = (std::min)(best_cost, sample_.held_cost(calibration, limit));
    const std::size_t stride = sample_.size() / most_candidates + 1;
    for (std::size_t k = 0; k < sample_.size(); k += stride) {
      for (const Index robot : sample_[k].robots)
        best_cost = (std::min)(best_cost, price + cost::fault + sample_.cost_of(calibration, limit, robot));
    }
    best_cost -=
        (cost::fault + odds::plausible) * (std::min)(age_ / assume::settling, 1.0);  // what has lasted stays

    const RangeCalibration present = calibration;
    bool replaced = false;
    const auto consider = [&](double scale, double bias, double extra_variance) {
      if (!(scale <= largest_scale() && scale >= 1 / largest_scale())) return;
      RangeCalibration candidate = present;
      candidate.set_scale(scale);
      candidate.bias = bias;
      candidate.extra_variance = extra_variance;
      const double total =
          odds::plausible + calibration_cost(candidate, scene.options()) + sample_.cost_of(candidate, limit);
      if (total >= best_cost) return;
      best_cost = total;
      calibration = candidate;
      replaced = true;
    };
    for (std::size_t k = 0; k < sample_.size(); k += stride) {
      const Link& link = sample_[k];
      if (is_known()) {
        consider((link.range - present.bias) / link.claimed, present.bias, present.extra_variance);
        continue;
      }
      for (const double extra : {0.0, present.extra_variance}) {
        consider(1, link.range - link.claimed, extra);
        consider(link.range / link.claimed, 0, extra);
      }
    }
    if (replaced) evidence_ = age_ = 0;
    if (replaced && !is_known()) excess_variance_ = calibration.extra_variance = 0;
    return replaced;
  }

  /// A Gauss-Newton step, of which the share `gain` is taken. Returns whether most links agree.
  bool refine(RangeCalibration& calibration, const Options& options, double gain, double step) {
    Symmetric<2> information;
    Axes<2> pull;
    std::size_t believed = 0;
    std::size_t agreeing = 0;
    for (const Link& link : sample_) {
      const double weight = 1 / link.variance_under(calibration);
      const double residual = link.residual(calibration);
      believed += link.believed ? 1 : 0;
      if (!link.believed || weight * square(residual) > square(sigmas::agreement)) continue;
      information.add(Axes<2>{link.claimed, 1}, weight);
      pull += weight * residual * Axes<2>{link.claimed, 1};
      ++agreeing;
    }
    // Both priors have heavy tails, so that they do not fight a calibration which is plainly off.
    const Axes<2> off{calibration.scale - 1, calibration.bias};
    const Axes<2> prior{1 / (square(assume::scale_spread) + square(off.x)),
                        1 / (square(assume::bias_spread * options.range_sigma) + square(off.y))};
    if (agreeing == 0) return false;
    calibration.support += gain * (double(agreeing) / double(sample_.size()) - calibration.support);
    calibration.covariance = information.plus_diagonal(prior[0], prior[1], 0).inverse();
    pull -= prior.scaled(off);
    Axes<2> change = calibration.covariance.times(pull);
    scale_variance_ = 1 / information.xx;
    if (is_known()) {
      const double most = assume::bias_drift * options.range_sigma * step / gain;
      change.y = std::clamp(change.y, -most, most);
      change.x = (pull.x - information.xy * change.y) / (information.xx + prior.x);
    }
    calibration.set_scale(
        std::clamp(calibration.scale + gain * change[0], 1 / largest_scale(), largest_scale()));
    calibration.bias += gain * change[1];
    return 2 * agreeing > believed &&
           4 * agreeing > sample_.size();  // a majority of robots holds a quarter of the links
  }

  /// A radio's scale never changes in flight. So any change from the one that was found first, or since on a
  /// much better sample, is laid to the claims.
  void watch_scale(RangeCalibration& calibration, bool is_trustworthy) {
    const double change = calibration.scale / known_scale_ - 1;
    const double variance = scale_variance_ + known_variance_;
    calibration.stretch = square(change) > variance ? change : 0;
    calibration.is_stretched = square(change) > square(sigmas::agreement) * variance;
    if (calibration.is_stretched || !is_trustworthy || 2 * scale_variance_ > known_variance_) return;
    known_scale_ = calibration.scale;
    known_variance_ = scale_variance_;
  }

  /// From a quantile, so that blocked links and faults hardly count. Once the noise is known it grows only
  /// slowly, and a misfit that sets in around one robot is that robot's.
  void learn_noise(RangeCalibration& calibration, double limit, double gain) {
    constexpr double within_a_sigma = 0.683;
    constexpr std::size_t prior_links = 2;  // that fit as stated, so that one or two links prove nothing
    std::array<double, LinkSample::most + prior_links> excess{};
    std::size_t count = prior_links;
    double stated = 0;
    const bool is_learned = is_settled() || is_known();
    const Index suspect = is_learned ? sample_.worst_robot(calibration, limit) : no_index;
    for (const Link& link : sample_) {
      const double squared = square(link.residual(calibration));
      const bool gross = squared > square(assume::harmless * limit) +
                                       square(sigmas::step) * link.variance_under(calibration);
      if (link.at_fault || gross || link.names(suspect)) continue;
      excess[count++] = squared - link.variance;
      stated += link.variance;
    }
    if (count == prior_links) return;
    stated /= double(count - prior_links);
    const auto quantile = excess.begin() + std::ptrdiff_t(within_a_sigma * double(count - 1));
    std::nth_element(excess.begin(), quantile, excess.begin() + count);
    // Errors with a long tail, as of an antenna that reads long to one side, show more in the mean.
    const double mean = std::accumulate(excess.begin(), excess.begin() + count, 0.0) / double(count);
    const double change = (*quantile + (std::max)(mean - *quantile, 0.0) / 2) - excess_variance_;
    excess_variance_ +=
        gain * (is_learned ? (std::min)(change, stated + calibration.extra_variance) : change);
    excess_variance_ = std::clamp(excess_variance_, -stated, square(limit));
    // A quantile of a few lasting errors is itself uncertain by about half.
    calibration.extra_variance =
        std::clamp(2 * excess_variance_ - stated, 0.0, (std::max)(excess_variance_, 0.0));
  }

  LinkSample sample_;
  double updated_at_ = never;
  double age_ = 0;       ///< s for which most links have agreed
  double evidence_ = 0;  ///< link-seconds
  double excess_variance_ = 0;
  double scale_variance_ = -never;  ///< by the last sample, given the bias
  double known_scale_ = 1;          ///< the radios' own
  double known_variance_ = -never;
};

}  // namespace rangeguard::detail
