#pragma once

#include <algorithm>

#include "rangeguard/core/options.hpp"
#include "rangeguard/integrity/persistence.hpp"
#include "rangeguard/methods/robust/survey.hpp"

namespace rangeguard::detail {

/// What a robot's links show of its radio.
class Radio {
 public:
  /// m that it reads longer than the typical radio.
  double bias() const { return bias_; }
  /// Its bias has hardly been learned yet.
  bool is_new() const { return bias_age_ < assume::settling; }
  /// s, typical of its readings.
  double reading_age() const { return reading_age_; }
  /// It has so few fresh links that old ones are worth keeping.
  bool is_sparse() const { return sparse_; }
  bool is_stuck() const { return stuck_; }
  /// A reading of its own fits its claim, where that of the other end does not.
  bool may_forge() const { return !forgery_.quiet(); }
  bool is_known_to_forge() const { return forgery_.raised(); }

  /// A review has found that this explains its links best.
  void add_bias(double metres) { bias_ += metres; }

  /// Once an epoch. Its bias is learned only while the robot is `believed` with good reason. `turn` counts
  /// epochs, and differs between robots so that they do not all learn at once.
  template <int Dim>
  void follow(const Survey<Dim>& survey, bool believed, double step, unsigned turn, const Options& options) {
    reading_age_ = survey.age;
    sparse_ = survey.fresh < 2 * Dim;
    stuck_ = survey.is_stuck();
    forgery_.update(survey.self_serving > 0, step, options.persistence);
    if (!believed || survey.range_weight == 0) return;
    if (is_new()) {
      learn_bias(survey, step, options);
    } else if (turn % epochs_per_lesson == 0 && !survey.is_strained(survey.disagree * cost::wild_reading)) {
      learn_bias(survey, step * epochs_per_lesson, options);
    }
  }

 private:
  static constexpr unsigned epochs_per_lesson = 5;  ///< a bias that is known changes slowly

  /// It takes only what a change of position would not explain. Real range errors last for seconds, so each
  /// epoch is weighed against the prior alone, and the results are averaged over time.
  template <int Dim>
  void learn_bias(const Survey<Dim>& survey, double step, const Options& options) {
    const double span = (std::min)(step, assume::settling / 2);
    const double stiffness = 1 / square(assume::trusted_sigma * options.alert_limit);
    const Axes<Dim> shift =
        survey.information.plus_diagonal(stiffness, stiffness, stiffness).inverse().times(survey.lever);
    const double prior =
        1 / (square(assume::bias_spread * options.range_sigma) + square(bias_));  // a heavy tail
    const double change = (survey.range_pull - shift.dot(survey.pull) - prior * bias_) /
                          (survey.range_weight - shift.dot(survey.lever) + prior);
    const double most = assume::largest_bias * options.alert_limit;
    bias_ = std::clamp(bias_ + change * span / (bias_age_ + span + assume::settling / 2), -most, most);
    bias_age_ = (std::min)(bias_age_ + span, assume::calibration_memory);
  }

  double bias_ = 0;
  double bias_age_ = 0;  ///< s for which it has been learned
  double reading_age_ = 0;
  Persistence forgery_;
  bool sparse_ = true;
  bool stuck_ = false;
};

}  // namespace rangeguard::detail
