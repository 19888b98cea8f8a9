// Policies that reweight each SCP step of the robust method.
#pragma once

namespace rangeguard {

/// Link loss: how far to believe a measurement, from 1 down to 0, given its squared residual in sigmas.
/// It is flat across honest noise and then falls steeply, so that a blocked link has next to no pull.
struct RedescendingLoss {
  double half_weight_sigmas = 2.3;

  template <class Scalar>
  Scalar weight(Scalar squared_sigmas) const {
    const Scalar ratio = squared_sigmas * Scalar(1 / (half_weight_sigmas * half_weight_sigmas));
    return 1 / (1 + ratio * ratio * ratio);
  }
};

/// Robot penalty: how hard, in 1/m², a suspect's correction is pulled toward zero. This one reweights toward
/// ℓ₂,₀: it hardly shrinks a large correction, yet settles what the links cannot see in favour of the claim.
struct LogPenalty {
  template <class Scalar>
  Scalar stiffness(Scalar squared_correction, Scalar alert_limit) const {
    return 1 / (squared_correction + alert_limit * alert_limit / 4);
  }
};

}  // namespace rangeguard
