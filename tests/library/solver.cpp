// Admm and Scp with their stopping rules.
#include "expect.hpp"
#include "formation.hpp"

namespace rangeguard::test {
namespace {

/// Twenty robots, two of them off, and a system R x = z that their errors solve exactly.
template <class Model>
struct Planted {
  Planted(unsigned seed, double first, double second) : errors(20, VectorOf<Model>::Zero()) {
    using Scalar = ScalarOf<Model>;
    const auto positions = scatter<Model>(seed, 20);
    errors[3] = Scalar(first) * positions[0].normalized();
    errors[11] = Scalar(second) * positions[1].normalized();
    jacobian = linearize(positions, measure_ring<Model>(positions, 6));
    for (auto& [robots, linear] : jacobian.blocks) {
      for (std::size_t row = 0; row < Model::Linear::rows; ++row) {
        for (std::size_t k = 0; k < robots.size(); ++k)
          linear.residual[row] += linear.gradient[row][k].dot(errors[robots[k]]);
      }
    }
  }

  double worst_error(const Admm<Model>& admm) const {
    double worst = 0;
    for (Index robot = 0; robot < errors.size(); ++robot)
      worst = std::max(worst, double((admm.correction(robot) - errors[robot]).norm()));
    return worst;
  }

  std::vector<VectorOf<Model>> errors;
  Jacobian<Model> jacobian;
};

}  // namespace

TEMPLATE_TEST_CASE("ADMM chooses its own rho, for errors of any size", "[solver]", Range<2>, Range<3>,
                   (Range<3, float>), Bearing<3>, Tdoa<3>) {
  for (const auto& [first, second] : {std::pair{0.05, 0.05}, {3., 5.}, {300., 300.}, {0.05, 300.}}) {
    for (unsigned seed = 70; seed < 75; ++seed) {
      INFO("errors of " << first << " and " << second << " m, seed " << seed);
      const Planted<TestType> planted(seed, first, second);
      Admm<TestType> admm;
      admm.start(planted.jacobian);
      const SolveResult result = admm.solve(1e-3);
      CHECK((result.converged && result.reason == StopReason::converged));
      CHECK(result.iterations <= 400);
      CHECK(std::max(result.primal_residual, result.dual_residual) <= 1e-3);
      CHECK(planted.worst_error(admm) < 2e-3);
    }
  }
}

TEST_CASE("With a given rho, solving takes the paper's iterates up to the cap", "[solver]") {
  const Planted<Range<3>> planted(75, 3, 5);
  Admm<Range<3>> solved(0.25);
  Admm<Range<3>> iterated(0.25);
  solved.start(planted.jacobian);
  iterated.start(planted.jacobian);
  const SolveResult capped = solved.solve({1e-3, 9});
  iterated.iterate(9);
  CHECK((!capped.converged && capped.reason == StopReason::max_iterations && capped.iterations == 9));

  Eigen::VectorXd x(60);
  for (Index robot = 0; robot < 20; ++robot) x.segment<3>(3 * Eigen::Index{robot}) = solved.correction(robot);
  const Eigen::VectorXd misfit = planted.jacobian.to_sparse() * x - planted.jacobian.residual();
  CHECK(capped.primal_residual == Approx(misfit.cwiseAbs().maxCoeff()));

  const SolveResult rest = solved.solve(1e-3);
  iterated.iterate(rest.iterations);
  CHECK(rest.converged);
  for (Index robot = 0; robot < 20; ++robot) CHECK(solved.correction(robot) == iterated.correction(robot));
}

TEST_CASE("Corrections that fit are not taken for the least ones", "[solver]") {
  const Planted<Range<3>> sound(76, 0, 0);
  const std::vector<Vector<3>> shifted(20, {5, 0, 0});
  Admm<Range<3>> admm;
  admm.start(sound.jacobian, shifted);
  CHECK(admm.solve().converged);
  CHECK(sound.worst_error(admm) < 1e-3);

  Admm<Range<3>> stiff(1e5);  // its steps are microns
  stiff.start(sound.jacobian, shifted);
  CHECK_FALSE(stiff.solve().converged);
}

TEST_CASE("Noisy ranges are called inconsistent, and get their least-squares fit", "[solver]") {
  Planted<Range<3>> planted(GENERATE(77U, 78U), 3, 5);
  Noise noise(1);
  for (auto& block : planted.jacobian.blocks) block.linear.residual[0] += noise.normal(0.05);
  Admm<Range<3>> admm;
  for (int again = 0; again < 20; ++again) {
    admm.start(planted.jacobian);
    const SolveResult result = admm.solve(1e-3);
    REQUIRE((!result.converged && result.reason == StopReason::inconsistent));
    REQUIRE(result.iterations <= 400);
    REQUIRE(result.primal_residual > 0.05);
  }
  Eigen::VectorXd x(60);
  for (Index robot = 0; robot < 20; ++robot) x.segment<3>(3 * Eigen::Index{robot}) = admm.correction(robot);
  const auto r = planted.jacobian.to_sparse();
  CHECK((r.transpose() * (r * x - planted.jacobian.residual())).cwiseAbs().maxCoeff() < 5e-3);
  CHECK(planted.worst_error(admm) < 0.3);
}

TEMPLATE_TEST_CASE("SCP stops by its own rule", "[solver]", Range<3>, (Range<3, float>), Tdoa<3>) {
  using Scalar = ScalarOf<TestType>;
  const auto truth = scatter<TestType>(79, 20);
  auto measurements = measure_ring<TestType>(truth, 6);
  const auto worst_error = [&](const auto& scp, const auto& reported) {
    Scalar worst = 0;
    for (Index robot = 0; robot < 20; ++robot)
      worst = std::max(worst, (reported[robot] + scp.correction(robot) - truth[robot]).norm());
    return double(worst);
  };
  auto reported = truth;
  reported[3].x() += Scalar(detail::is_range<TestType> ? GENERATE(0.05, 3.0, 300.0) : 1);

  Scp<TestType> scp;
  const SolveResult exact = scp.solve(reported, measurements);
  CHECK((exact.converged && exact.iterations <= 400 && exact.primal_residual <= 1e-3));
  CHECK(worst_error(scp, reported) < 2e-3);
  CHECK(Scp<TestType>().solve(reported, measurements, {1e-3, 6}).iterations == 6);

  Noise noise(2);
  for (auto& measurement : measurements) measurement.value += Scalar(noise.normal(0.03));
  const SolveResult noisy = scp.solve(reported, measurements);
  CHECK(std::string(to_string(noisy.reason)) == "inconsistent");
  CHECK(worst_error(scp, reported) < 0.3);
}

TEST_CASE("The solver copes with nothing to solve, and refuses what it cannot mean", "[solver]") {
  CHECK(Admm<Range<3>>().solve().converged);
  CHECK(Scp<Range<3>>().solve({}, {}).converged);

  Scp<Range<3>> scp;  // a robot on one link, one on none, and a range that is no number
  CHECK(scp.solve({{0, 0, 0}, {4, 0, 0}, {0, 9, 0}}, {{{0, 1}, 5}, {{0, 2}, NAN}}).converged);
  CHECK(scp.integrity() == Approx(1).margin(2e-3));
  CHECK(scp.integrity(2) == 0);

  Planted<Range<3>> planted(80, 3, 5);
  Admm<Range<3>> admm;
  CHECK_THROWS_WITH(admm.solve(NAN), has_text("tolerance"));
  CHECK_THROWS_WITH(scp.solve({}, {}, {1e-3, 0}), has_text("max_iterations"));
  planted.jacobian.blocks[7].linear.residual[0] = NAN;
  admm.start(planted.jacobian);
  CHECK_THROWS_WITH(admm.solve(), has_text("not finite"));
  planted.jacobian.blocks[7].linear = Range<3>::Linear::degenerate();
  admm.start(planted.jacobian);
  CHECK(admm.solve().converged);
}

}  // namespace rangeguard::test
