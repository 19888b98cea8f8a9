// The parts below the monitor, each alone.
#include <rangeguard/admm/dual_step.hpp>
#include <rangeguard/admm/x_step.hpp>

#include "team.hpp"

namespace release {

using namespace rangeguard;

namespace {

std::vector<Vector<2>> claims_at(double time) {
  std::vector<Vector<2>> claims;
  for (RobotId id = 0; id < team_size; ++id) claims.push_back(claim<2>(id, time));
  return claims;
}

std::vector<Measurement<Range<2>>> all_ranges() {
  std::vector<Measurement<Range<2>>> ranges;
  for (Index a = 0; a < team_size; ++a) {
    for (Index b = 0; b < a; ++b) ranges.push_back({{a, b}, Range<2>::measure({truth<2>(a), truth<2>(b)})});
  }
  return ranges;
}

}  // namespace

TEST_CASE("the Jacobian and the test of rigidity work alone") {
  auto ranges = all_ranges();
  const Jacobian<Range<2>> jacobian = linearize(claims_at(0), ranges);
  CHECK(jacobian.blocks.size() == 15);
  CHECK(jacobian.to_sparse().cols() == 12);
  CHECK(jacobian.residual().norm() < 1e-12);
  CHECK(linearize(claims_at(2), ranges).residual().norm() > 1);

  const Rigidity rigidity = check_rigidity(claims_at(0), ranges);
  CHECK((rigidity.rigid() && rigidity.blind_motions == 3));
  ranges.resize(11);  // the last robot hangs on one link
  CHECK(check_rigidity(claims_at(0), ranges).flexes == 1);
}

TEST_CASE("ADMM and the SCP loop work alone") {
  const auto ranges = all_ranges();
  Admm<Range<2>> admm(0.5);
  admm.start(linearize(claims_at(2), ranges), std::vector<Vector<2>>(team_size, Vector<2>::Zero()));
  admm.iterate(5);
  admm.restart(ColdStart{});
  admm.retarget(linearize(claims_at(2), ranges));
  admm.iterate(100);
  CHECK(admm.correction(spoofed).dot(spoof<2>().normalized()) < -2);

  Scp<Range<2>, ColdStart> scp(0.25, {2});
  scp.solve(claims_at(2), ranges, 12, 10);
  scp.begin_step(claims_at(2), ranges);
  scp.remeasure(ranges);
  scp.iterate(10);
  CHECK((scp.correction(spoofed) + spoof<2>()).norm() < 0.05);
  CHECK(scp.integrity(spoofed) == Approx(scp.integrity()).margin(0.05));
  CHECK_THROWS_AS(Scp<Range<2>>(0), std::invalid_argument);
}

TEST_CASE("one robot's ADMM iteration is two calls on its rows") {
  using Point = Vector<3, float>;
  const auto settle = [](const auto& x_step) {
    // Three neighbours that stay put, one along each axis, ask for a step of (2, -1, 3).
    std::array<Row<3, float>, 3> rows = {
        {{Point::UnitX(), 2, 0, 0.5F, 1}, {Point::UnitY(), -1, 0, 0.5F, 2}, {Point::UnitZ(), 3, 0, 0.5F, 3}}};
    std::array<Point, 4> x;
    x.fill(Point::Zero());
    Point force = Point::Zero();
    for (int iteration = 0; iteration < 100; ++iteration) {
      x[0] = x_step(x[0], force);
      force = dual_step(Slice<Row<3, float>>{rows.data(), rows.data() + 3}, x[0], x.data(), 1.0F);
    }
    return (x[0] - Point(2, -1, 3)).norm();
  };
  const Matrix<3, float> curvature = 2 * Matrix<3, float>::Identity();
  CHECK(settle(NormStep<3, float>(curvature, Point::Zero())) < 0.01F);
  CHECK(settle(QuadraticStep<3, float>(curvature, Point::Ones(), Point::Zero())) < 0.01F);
}

}  // namespace release
