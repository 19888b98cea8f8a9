// The alternative to this library: robust least squares over all positions, in Ceres.
#include <ceres/ceres.h>

#include <Eigen/Core>
#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <map>
#include <stdexcept>
#include <vector>

#include "race/contender.hpp"
#include "race/stopwatch.hpp"
#include "rangeguard/core/options.hpp"

namespace rangeguard::bench {
namespace {

constexpr double loss_scale = 2.5;  // sigmas

using ConstPoint = Eigen::Map<const Eigen::Vector3d>;

class PositionCost final : public ceres::SizedCostFunction<3, 3> {
 public:
  explicit PositionCost(const Point& reported) : reported_(reported.data()) {}

  bool Evaluate(const double* const* positions, double* residual, double** jacobians) const override {
    Eigen::Vector3d::Map(residual) = (ConstPoint(positions[0]) - reported_) / sigma;
    if (jacobians && jacobians[0]) Eigen::Matrix3d::Map(jacobians[0]) = Eigen::Matrix3d::Identity() / sigma;
    return true;
  }

 private:
  Eigen::Vector3d reported_;
};

class RangeCost final : public ceres::SizedCostFunction<1, 3, 3> {
 public:
  /// `arms` is the first radio's offset from its robot, less the second's.
  RangeCost(double metres, const Point& arms) : metres_(metres), arms_(arms.data()) {}

  bool Evaluate(const double* const* positions, double* residual, double** jacobians) const override {
    const Eigen::Vector3d apart = ConstPoint(positions[0]) - ConstPoint(positions[1]) + arms_;
    const double length = apart.norm();
    residual[0] = (length - metres_) / sigma;
    if (!jacobians) return true;
    const Eigen::Vector3d slope = apart / (length * sigma);
    if (jacobians[0]) Eigen::Vector3d::Map(jacobians[0]) = slope;
    if (jacobians[1]) Eigen::Vector3d::Map(jacobians[1]) = -slope;
    return true;
  }

 private:
  double metres_;
  Eigen::Vector3d arms_;
};

/// Only `Solve` counts against it: building the problem and judging the robots are free.
class CeresPeer final : public Contender {
 public:
  CeresPeer(ceres::LinearSolverType solver, const Work& work) : rig_{work.robots} {
    for (std::size_t k = 0; k < Rig::anchors; ++k) anchors_[k] = rig_.anchor_position(k);
    options_.linear_solver_type = solver;
    options_.function_tolerance = 1e-4;
    options_.num_threads = 1;
    options_.logging_type = ceres::SILENT;
  }

  double step(const Frame& frame, std::vector<Outcome>& outcomes) override {
    // After the first epoch, the solve starts from the one before.
    if (positions_.empty()) positions_ = frame.reported;

    ceres::Problem::Options borrowing;
    borrowing.loss_function_ownership = ceres::DO_NOT_TAKE_OWNERSHIP;
    ceres::Problem problem(borrowing);
    for (std::size_t i = 0; i < positions_.size(); ++i) {
      problem.AddResidualBlock(new PositionCost(frame.reported[i]), &cauchy_, positions_[i].data());
    }
    for (const RangeSample& range : frame.ranges) add_range(problem, range, frame.yaws);

    ceres::Solver::Summary summary;
    const Stopwatch stopwatch = Stopwatch::processor();
    ceres::Solve(options_, &problem, &summary);
    const double seconds = stopwatch.seconds();
    if (!summary.IsSolutionUsable()) throw std::runtime_error("Ceres failed: " + summary.message);

    for (std::size_t i = 0; i < positions_.size(); ++i) {
      auto correction = Eigen::Vector3d::Map(outcomes[i].correction.data());
      correction = ConstPoint(positions_[i].data()) - ConstPoint(frame.reported[i].data());
      outcomes[i].status = correction.norm() > Options().alert_limit ? Status::faulty : Status::healthy;
    }
    return seconds;
  }

  std::map<std::string, double> figures() const override {
    return {{"iterative", options_.linear_solver_type == ceres::CGNR ? 1 : 0}};
  }

 private:
  void add_range(ceres::Problem& problem, const RangeSample& range, const std::vector<double>& yaws) {
    const auto block = [&](RobotId id) {
      return (rig_.is_anchor(id) ? anchors_[id - rig_.robots] : positions_[rig_.robot_of(id)]).data();
    };
    Point arms = rig_.arm(range.from, yaws);
    Eigen::Vector3d::Map(arms.data()) -= ConstPoint(rig_.arm(range.to, yaws).data());
    problem.AddResidualBlock(new RangeCost(range.metres, arms), &huber_, block(range.from), block(range.to));
    if (rig_.is_anchor(range.to)) problem.SetParameterBlockConstant(block(range.to));
  }

  Rig rig_;
  std::array<Point, Rig::anchors> anchors_{};
  ceres::Solver::Options options_;
  ceres::CauchyLoss cauchy_{loss_scale};
  ceres::HuberLoss huber_{loss_scale};
  std::vector<Point> positions_;
};

/// Tries the start of the flight: the whole of it would take sparse Cholesky minutes on a large swarm.
/// The solvers take turns at each epoch, so that noise hits both alike.
bool cgnr_wins_trial(const Work& work) {
  const std::size_t robots = work.robots;
  CeresPeer cgnr(ceres::CGNR, work);
  CeresPeer cholesky(ceres::SPARSE_NORMAL_CHOLESKY, work);
  Flight flight(work);
  std::vector<Outcome> outcomes(robots);
  double lead = 0;  // s
  for (std::size_t epoch = 0; epoch < std::max<std::size_t>(3, 20000 / robots); ++epoch) {
    const Frame& frame = flight.next();
    lead += cholesky.step(frame, outcomes);
    lead -= cgnr.step(frame, outcomes);
    if (std::abs(lead) > 3) break;  // seconds apart is no contest
  }
  return lead > 0;
}

}  // namespace

Contender* make_contender(const char* kind, const Work& work) {
  static std::map<std::size_t, bool> cgnr_is_faster;
  if (std::string(kind) != "epoch") return nullptr;
  if (cgnr_is_faster.count(work.robots) == 0) cgnr_is_faster[work.robots] = cgnr_wins_trial(work);
  return new CeresPeer(cgnr_is_faster[work.robots] ? ceres::CGNR : ceres::SPARSE_NORMAL_CHOLESKY, work);
}

}  // namespace rangeguard::bench
