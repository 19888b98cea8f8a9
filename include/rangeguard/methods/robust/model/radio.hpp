#pragma once

#include <algorithm>

#include "rangeguard/core/options.hpp"
#include "rangeguard/core/slice.hpp"

#include "rangeguard/integrity/persistence.hpp"
#include "rangeguard/methods/robust/model/survey.hpp"

namespace rangeguard::detail {

/// 1/m², of the prior on a radio's bias. It has a heavy tail, so as not to fight one that is plainly off.
inline double bias_stiffness(double bias, const Options& options) {
  return 1 / (square(assume::bias_spread * options.range_sigma) + square(bias));
}

/// What a robot's links show of its radio.
class Radio {
 public:
  /// m that it reads longer than the typical radio.
  double bias() const { return bias_; }
  /// As of an earlier flight.
  double given_bias() const { return given_bias_; }
  /// m that it adds to the ranges it measures, and takes from those of it. In single-sided ranging, an error
  /// of its crystal does that.
  double skew() const { return skew_; }
  /// Its bias has hardly been learned yet.
  bool is_new() const { return heard_for_ < assume::settling; }
  /// s, typical of its readings.
  double reading_age() const { return reading_age_; }
  /// It has so few fresh links that old ones are worth keeping.
  bool is_sparse() const { return sparse_; }

  /// A reading of its own fits its claim, where that of the other end does not.
  bool may_forge() const { return !forgery_.quiet(); }
  bool is_known_to_forge() const { return forgery_.raised(); }

  /// A review has found that this explains its links best.
  void add_bias(double metres) { bias_ += metres; }

  /// What was learned has turned out to be a fault.
  void forget_bias() { bias_ = bias_age_ = 0; }

  /// As it was learned in an earlier flight.
  void set_bias(double metres) {
    bias_ = given_bias_ = metres;
    heard_for_ = bias_age_ = assume::settling;
  }

  /// From what each link that is measured both ways makes of it. They must all but agree, which the forged
  /// ranges of a false position would not.
  void learn_skew(Slice<double> skews, const Options& options) {
    if (skews.size() < 3) return;
    double* const median = skews.first + skews.size() / 2;
    std::nth_element(skews.first, median, skews.last);
    const auto near = std::count_if(skews.first, skews.last, [&](double each) {
      return std::abs(each - *median) < sigmas::strain * options.range_sigma;
    });
    const bool plausible = std::abs(*median) < assume::largest_skew * options.alert_limit;
    // Only differences of skew show, so a small one is taken as none. Otherwise all would wander together.
    if (std::abs(*median) < options.range_sigma) {
      skew_ = 0;
    } else if (4 * std::size_t(near) >= 3 * skews.size() && plausible) {
      skew_ += (*median - skew_) / 2;
    }
  }

  /// Once an epoch. Its bias is learned only while the robot is `believed` with good reason. `turn` counts
  /// epochs, and differs between robots so that they do not all learn at once.
  template <int Dim>
  void follow(const Survey<Dim>& survey, bool believed, double step, unsigned turn, const Options& options) {
    reading_age_ = survey.age;
    if (survey.has_redundancy(0) || survey.disagree > 0) heard_for_ += step;
    sparse_ = survey.fresh < 2 * Dim;
    forgery_.update(survey.self_serving > 0, step, options.persistence);

    if (!believed || survey.range_weight == 0) return;
    if (bias_age_ < assume::settling) {
      learn_bias(survey, step, options);
    } else if (turn % epochs_per_lesson == 0) {
      learn_bias(survey, step * epochs_per_lesson, options);
    }
  }

 private:
  static constexpr unsigned epochs_per_lesson = 5;  ///< a bias that is known changes slowly

  /// It takes what the noise of a sound claim would not explain. Real range errors last for seconds, so each
  /// epoch is weighed against the prior alone, and the results are averaged over time.
  template <int Dim>
  void learn_bias(const Survey<Dim>& survey, double step, const Options& options) {
    const double span = (std::min)(step, assume::settling / 2);
    const double stiffness = 1 / square(options.position_sigma);
    const Axes<Dim> shift =
        survey.information.plus_diagonal(stiffness, stiffness, stiffness).inverse().times(survey.lever);
    const double prior = bias_stiffness(bias_, options);
    const double change = (survey.range_pull - shift.dot(survey.pull) - prior * bias_) /
                          (survey.range_weight - shift.dot(survey.lever) + prior);
    const double most = assume::largest_bias * options.alert_limit;
    const double fastest =
        bias_age_ < 2 * assume::settling ? most : assume::bias_drift * options.range_sigma * span;
    bias_ = std::clamp(
        bias_ + std::clamp(change * span / (bias_age_ + span + assume::settling / 2), -fastest, fastest),
        -most, most);
    bias_age_ = (std::min)(bias_age_ + span, assume::calibration_memory);
  }

  double bias_ = 0;
  double given_bias_ = 0;
  double skew_ = 0;
  double heard_for_ = 0;  ///< s
  double bias_age_ = 0;   ///< s for which it has been learned
  double reading_age_ = 0;

  Persistence forgery_;
  bool sparse_ = true;
};

}  // namespace rangeguard::detail
