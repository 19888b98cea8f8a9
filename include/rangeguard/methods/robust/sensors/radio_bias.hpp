#pragma once

#include <algorithm>

#include "rangeguard/methods/robust/survey.hpp"

namespace rangeguard::detail {

/// A radio's bias after `step` more seconds of learning. It takes only what a change of position would not
/// explain. Real range errors last for seconds, so each epoch is weighed against the prior alone, and the
/// results are averaged over time.
template <int Dim>
double learn_radio_bias(double bias, double age, double step, const Survey<Dim>& survey,
                        const Options& options) {
  const double stiffness = 1 / square(assume::trusted_sigma * options.alert_limit);
  const Vector<Dim> shift =
      survey.information.plus_diagonal(stiffness, stiffness, stiffness).inverse().times(survey.lever);
  const double prior =
      1 / (square(assume::bias_spread * options.range_sigma) + square(bias));  // a heavy tail
  const double change = (survey.range_pull - shift.dot(survey.pull) - prior * bias) /
                        (survey.range_weight - shift.dot(survey.lever) + prior);
  const double most = assume::largest_bias * options.alert_limit;
  return std::clamp(bias + change * step / (age + step + assume::settling / 2), -most, most);
}

}  // namespace rangeguard::detail
