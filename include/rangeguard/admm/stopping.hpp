#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <stdexcept>

#include "rangeguard/admm/residuals.hpp"
#include "rangeguard/core/options.hpp"

namespace rangeguard {

/// When a solver stops. It converts from a tolerance, so both `solve(1e-3)` and `solve({1e-3, 200})` work.
struct StoppingRule {
  // NOLINTNEXTLINE(google-explicit-constructor)
  StoppingRule(double metres = 1e-3, int cap = 2000) : tolerance(metres), max_iterations(cap) {}

  double tolerance;    ///< m
  int max_iterations;  ///< of ADMM, in all
};

enum class StopReason : std::uint8_t {
  converged,       ///< the corrections have settled, and fit every measurement to the tolerance
  inconsistent,    ///< no corrections fit every measurement; they have settled at the least-squares fit
  max_iterations,  ///< neither was shown in time
};

constexpr const char* to_string(StopReason reason) {
  if (reason == StopReason::converged) return "converged";
  return reason == StopReason::inconsistent ? "inconsistent" : "max_iterations";
}

struct SolveResult {
  bool converged = false;  ///< short for `reason == StopReason::converged`
  StopReason reason = StopReason::max_iterations;
  int iterations = 0;          ///< of ADMM, in all
  int steps = 1;               ///< linearizations
  double primal_residual = 0;  ///< m, the worst misfit of a measurement
  double dual_residual = 0;    ///< m, the longest move of a robot in the last iteration
};

namespace detail {

inline void validate_rule(const StoppingRule& rule) {
  if (!(rule.tolerance > 0)) throw std::invalid_argument("tolerance must be a positive number of metres");
  require_positive(rule.max_iterations, "max_iterations");
}

/// Nothing while the iterations should go on.
inline std::optional<StopReason> reason_to_stop(const Residuals& residuals, double tolerance) {
  // The steps still to come add up to a few times the last.
  constexpr double steps_to_come = 4;
  // With a large ρ the steps are short wherever x is, so the forces must balance too.
  constexpr double most_imbalance = 0.01;
  // Violations that pull on no robot prove that R x = z has no solution (Farkas' lemma).
  constexpr double no_pull = 0.01;

  const bool settled = steps_to_come * greater(residuals.step, residuals.pull) <= tolerance &&
                       residuals.imbalance <= most_imbalance;
  if (settled && residuals.violation <= tolerance) return StopReason::converged;
  if (settled && residuals.pulls <= square(no_pull) * residuals.violations) return StopReason::inconsistent;
  return std::nullopt;
}

}  // namespace detail
}  // namespace rangeguard
