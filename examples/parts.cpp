// A centralized monitor, put together from the library's parts. The numbers in brackets are those of the
// equations in Vijay et al., arXiv 2408.11155.
#include <cstdio>
#include <rangeguard/models/range.hpp>
#include <rangeguard/scp/scp.hpp>
#include <vector>

int main() {
  using Range = rangeguard::Range<3>;  // the model Φ, in ŷ = Φ(p̂ + x) + noise (6)
  const double alert_limit = 1;        // ε, in metres

  const std::vector<Eigen::Vector3d> truth = {{0, 0, 1}, {8, 0, 4}, {0, 8, 6}, {8, 8, 1},
                                              {4, 3, 9}, {3, 5, 0}, {9, 4, 7}};
  std::vector<rangeguard::Measurement<Range>> ranges;  // ŷ
  for (rangeguard::Index a = 0; a < truth.size(); ++a) {
    for (rangeguard::Index b = 0; b < a; ++b)
      ranges.push_back({{a, b}, Range::measure({truth[a], truth[b]})});
  }
  std::vector<Eigen::Vector3d> reported = truth;  // p̂
  reported[4] += Eigen::Vector3d(3, -2, 0);

  // One convex step by hand. Φ(p̂ + x) = ŷ (7) becomes R x = z, and Algorithm 2 minimizes Σ ‖xᵢ‖ subject to
  // that (8), by way of each robot's constraints (9) and Lagrangian (10).
  rangeguard::Admm<Range> admm;
  admm.start(rangeguard::linearize(reported, ranges));
  const rangeguard::SolveResult step = admm.solve(1e-3);
  std::printf("One linearization: %s after %d iterations, with a misfit of %.3f m\n", to_string(step.reason),
              step.iterations, step.primal_residual);

  // Algorithm 1 linearizes again until the ranges themselves fit. Between its steps the start policy picks
  // the duals that go back to zero. A monitor makes this call once an epoch, and the corrections carry over.
  rangeguard::Scp<Range, rangeguard::ColdStart> scp(rangeguard::ColdStart{1});
  const rangeguard::SolveResult result = scp.solve(reported, ranges);
  std::printf("%d linearizations: %s after %d iterations\n", result.steps, to_string(result.reason),
              result.iterations);

  const bool alarm = scp.integrity() > alert_limit;  // χ = Σ χᵢ (12)
  for (rangeguard::Index robot = 0; alarm && robot < reported.size(); ++robot) {
    if (scp.integrity(robot) <= alert_limit) continue;  // χᵢ (11)
    const Eigen::Vector3d position = reported[robot] + scp.correction(robot);
    std::printf("Robot %u is faulty, and really at (%.2f, %.2f, %.2f)\n", robot, position.x(), position.y(),
                position.z());
  }
  return alarm && (reported[4] + scp.correction(4) - truth[4]).norm() < 0.01 ? 0 : 1;
}
