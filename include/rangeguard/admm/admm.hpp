#pragma once

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>
#include <vector>

#include "rangeguard/admm/balancing.hpp"
#include "rangeguard/admm/start.hpp"
#include "rangeguard/admm/stopping.hpp"
#include "rangeguard/admm/team.hpp"
#include "rangeguard/core/options.hpp"
#include "rangeguard/core/sequential.hpp"
#include "rangeguard/linearize/jacobian.hpp"

namespace rangeguard {

/// Algorithm 2 for a whole swarm: minimizes Σ ‖x̄ᵢ + xᵢ‖ subject to R x = z.
/// Every robot of a measurement holds its constraint, so one measurement per link is enough.
template <class Model>
class Admm {
 public:
  using Scalar = ScalarOf<Model>;
  using Point = VectorOf<Model>;

  /// Chooses ρ itself, and takes longer steps than the paper's.
  Admm() : objective_{1, true} {}

  /// Gives the paper's iterates. `rho` is in 1/metres. Throws std::invalid_argument unless it is positive.
  explicit Admm(double rho) : objective_{rho} { detail::require_positive(rho, "rho"); }

  /// Starts on a system from x = 0, with the corrections x̄ so far (zero where none is given).
  /// The duals carry over as long as the measurements name the same robots in the same order, unless
  /// `solve` last ended without converging: an inconsistent system winds them up.
  void start(const Jacobian<Model>& jacobian, const std::vector<Point>& corrections = {}) {
    store_duals();
    if (std::exchange(duals_are_wound_up_, false)) {
      for (auto& term : terms().terms) term.dual = 0;
    }
    if (!has_links_of(jacobian)) connect(jacobian);
    corrections_ = corrections;
    corrections_.resize(jacobian.robots, Point::Zero());
    if (chooses_rho()) choose_rho(jacobian);
    take_rows(jacobian);
    team_.template open<Sequential>(system_, objective_, [this](Index robot) {
      return detail::Penalty<dimension>{-detail::Axes<dimension>::of(corrections_[robot])};
    });
  }

  /// Iterates until the rule is met. A second call goes on from there. Throws std::invalid_argument for a
  /// rule that is not positive, or a system that holds NaN or infinity.
  SolveResult solve(const StoppingRule& rule = {}) {
    detail::validate_rule(rule);
    SolveResult result;
    detail::Balancer balancer;
    duals_are_wound_up_ = true;  // also if it throws
    while (result.iterations < rule.max_iterations) {
      const int count = (std::min)(iterations_per_check, rule.max_iterations - result.iterations);
      iterate(count);
      result.iterations += count;

      const detail::Residuals residuals = team_.residuals();
      if (!std::isfinite(residuals.violations + residuals.steps))
        throw std::invalid_argument("the Jacobian or the corrections hold a number that is not finite");
      result.primal_residual = residuals.violation;
      result.dual_residual = residuals.step;
      if (const auto reason = detail::reason_to_stop(residuals, rule.tolerance)) {
        result.reason = *reason;
        break;
      }
      if (chooses_rho()) scale_rho(balancer.factor(residuals, result.iterations));
    }
    result.converged = result.reason == StopReason::converged;
    duals_are_wound_up_ = !result.converged;
    return result;
  }

  void iterate(int iterations = 1) {
    team_.template iterate<Sequential>(iterations);
    duals_have_moved_ = true;
  }

  /// Takes a new z between iterations, from fresh measurements linearized at the same positions.
  void retarget(const Jacobian<Model>& jacobian) {
    if (!has_links_of(jacobian)) throw std::invalid_argument("retarget needs the links that start was given");
    team_.template finish<Sequential>();
    take_rows(jacobian);
    for (Index robot = 0; robot < robots(); ++robot) team_.retarget(system_, robot);
  }

  /// Zeroes the duals on the links of each robot that a start policy picks. Call `start` next.
  template <class Start>
  void restart(const Start& policy) {
    store_duals();
    detail::restart(system_, policy, restarted_);
  }

  Index robots() const { return system_.robots; }

  /// In 1/metres, as it now stands.
  double rho() const { return objective_.rho; }

  /// x̄ᵢ + xᵢ
  Point correction(Index robot) const { return corrections_[robot] + team_.x(robot); }

 private:
  static constexpr int dimension = Model::Linear::dimension;
  static constexpr std::size_t arity = Model::Linear::arity;
  static constexpr std::size_t rows = Model::Linear::rows;
  static constexpr int iterations_per_check = 6;  ///< with fewer, ρ would chase the swings of the iterates
  static constexpr double rho_span = 1e6;         ///< how far ρ may go from its first value, either way

  bool chooses_rho() const { return objective_.light; }

  void choose_rho(const Jacobian<Model>& jacobian) {
    double length = 0;
    for (const Point& correction : corrections_)
      length = (std::max)(length, double(correction.squaredNorm()));
    length = (std::max)(std::sqrt(length), detail::worst_misfit(jacobian));
    objective_.rho =
        detail::first_rho(length, double(terms().terms.size() * arity) / (std::max)(robots(), Index{1}));
    least_rho_ = objective_.rho / rho_span;
    most_rho_ = objective_.rho * rho_span;
  }

  void scale_rho(double factor) {
    const double rho = objective_.rho * factor;
    if (factor == 1 || rho < least_rho_ || rho > most_rho_) return;
    objective_.rho = rho;
    team_.scale_rho(Scalar(factor));
  }

  auto& terms() {
    if constexpr (arity == 2) {
      return system_.pairs;
    } else {
      return system_.wides;
    }
  }

  bool has_links_of(const Jacobian<Model>& jacobian) const {
    return jacobian.robots == robots() &&
           std::equal(links_.begin(), links_.end(), jacobian.blocks.begin(), jacobian.blocks.end(),
                      [](const auto& link, const auto& block) { return link == block.robots; });
  }

  void connect(const Jacobian<Model>& jacobian) {
    links_.clear();
    for (const auto& block : jacobian.blocks) links_.push_back(block.robots);
    system_.robots = jacobian.robots;
    terms().terms.assign(links_.size() * rows, {});
    terms().edges.fill(robots(), [&](const auto& put) {
      for (Index term = 0; term < links_.size() * rows; ++term) {
        const auto& link = links_[term / rows];
        for (std::uint8_t role = 0; role < arity; ++role)
          put(link[role], {term, link[(role + 1U) % arity], role});
      }
    });
  }

  void take_rows(const Jacobian<Model>& jacobian) {
    for (std::size_t k = 0; k < terms().terms.size(); ++k) {
      const auto& [members, linear] = jacobian.blocks[k / rows];
      auto& term = terms().terms[k];
      term.residual = linear.residual[k % rows];
      if constexpr (arity == 2) {
        term.gradient = linear.gradient[k % rows][0].template cast<double>();
      } else {
        term.arity = arity;
        term.robots = members;
        for (std::size_t role = 0; role < arity; ++role) {
          term.gradients[role] = linear.gradient[k % rows][role].template cast<double>();
        }
      }
      objective_.weigh(term);
    }
  }

  void store_duals() {
    if (!duals_have_moved_) return;
    team_.template finish<Sequential>();
    for (Index robot = 0; robot < robots(); ++robot) team_.store_duals(system_, robot);
    duals_have_moved_ = false;
  }

  detail::Equalities objective_;
  std::vector<std::array<Index, arity>> links_;
  std::vector<Point> corrections_;
  detail::System<detail::PairTerm<dimension>, detail::WideTerm<dimension, arity>> system_;
  detail::Team<dimension, Scalar, detail::Equalities, arity> team_;
  detail::FlatArray<Index> restarted_;
  double least_rho_ = 0;
  double most_rho_ = 0;
  bool duals_have_moved_ = false;
  bool duals_are_wound_up_ = false;
};

}  // namespace rangeguard
