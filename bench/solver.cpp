// Times Admm::solve on min Σ ‖xᵢ‖ subject to R x = z, and prints the problem and the answer as JSON, for
// conic.py to give to other solvers.
#include <cmath>
#include <cstdio>
#include <random>
#include <string>

#include "race/stopwatch.hpp"
#include "rangeguard/admm/admm.hpp"
#include "snapshot.hpp"

namespace rangeguard::bench {
namespace {

/// R is that of the first epoch of one of the workload's attacks. z is exactly what errors of 2 to 6 m on its
/// victims would give, since no solver can meet noisy equalities.
Jacobian<Range<3>> make_problem(std::size_t robots, std::size_t attack) {
  Flight flight(robots);
  for (std::size_t epoch = 0; epoch < attack * epochs_per_attack; ++epoch) flight.next();
  const Frame& frame = flight.next();

  std::mt19937_64 random(attack);
  std::vector<Vector<3>> errors(robots, Vector<3>::Zero());
  for (std::size_t robot = 0; robot < robots; ++robot) {
    if (!frame.spoofed[robot]) continue;
    for (int axis = 0; axis < 3; ++axis) errors[robot][axis] = std::normal_distribution<>()(random);
    errors[robot] *= std::uniform_real_distribution<>(2, 6)(random) / errors[robot].norm();
  }
  const Snapshot<double> snapshot(frame);
  Jacobian<Range<3>> jacobian = linearize(snapshot.reported, snapshot.ranges);
  for (auto& [ends, linear] : jacobian.blocks)
    linear.residual[0] = linear.gradient[0][0].dot(errors[ends[0]] - errors[ends[1]]);
  return jacobian;
}

void print_solution(const Jacobian<Range<3>>& jacobian, int repeats) {
  Admm<Range<3>> admm;
  SolveResult result;
  double seconds = HUGE_VAL;
  for (int repeat = 0; repeat < repeats; ++repeat) {
    admm = {};
    const Stopwatch stopwatch = Stopwatch::processor();
    admm.start(jacobian);
    result = admm.solve(1e-3);
    seconds = std::min(seconds, stopwatch.seconds());
  }

  std::printf(R"({"seconds": %.9f, "iterations": %d, "x": [)", seconds, result.iterations);
  for (Index robot = 0; robot < jacobian.robots; ++robot) {
    const Vector<3> x = admm.correction(robot);
    std::printf("%s[%.17g, %.17g, %.17g]", robot == 0 ? "" : ", ", x.x(), x.y(), x.z());
  }
  std::printf(R"(], "rows": [)");
  const char* separator = "";
  for (const auto& [ends, linear] : jacobian.blocks) {
    const Vector<3>& u = linear.gradient[0][0];
    std::printf("%s[%u, %u, %.17g, %.17g, %.17g, %.17g]", std::exchange(separator, ", "), ends[0], ends[1],
                u.x(), u.y(), u.z(), linear.residual[0]);
  }
  std::puts("]}");
}

}  // namespace
}  // namespace rangeguard::bench

int main(int count, char** words) {
  if (count != 4) {
    std::fputs("Usage: bench_solver ROBOTS ATTACK REPEATS\n", stderr);
    return 2;
  }
  using namespace rangeguard::bench;
  print_solution(make_problem(std::stoul(words[1]), std::stoul(words[2])), std::stoi(words[3]));
}
