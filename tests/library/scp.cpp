#include "expect.hpp"
#include "formation.hpp"

namespace rangeguard::test {

TEMPLATE_TEST_CASE("Without noise, SCP recovers the offsets exactly", "[scp]", Range<2>, Range<3>,
                   (Range<3, float>), Bearing<3>, Tdoa<3>, Angle<2>) {
  using Point = VectorOf<TestType>;
  using Scalar = ScalarOf<TestType>;
  const auto truth = scatter<TestType>(6, 16);
  auto reported = truth;
  reported[3] += Point::Constant(Scalar(0.5));
  reported[11] -= Scalar(0.7) * Point::UnitX();

  Scp<TestType> scp(1);
  scp.solve(reported, measure_ring<TestType>(truth, 6), 60, 20);
  for (Index robot = 0; robot < 16; ++robot) {
    CHECK((reported[robot] + scp.correction(robot) - truth[robot]).norm() <
          (sizeof(Scalar) == 4 ? 1e-4 : 1e-6));
  }
  CHECK(scp.integrity(11) == Approx(0.7).epsilon(1e-3));
  CHECK(scp.integrity() == Approx(scp.integrity(3) + 0.7).epsilon(1e-3));
}

TEST_CASE("A start policy decides whether duals carry over", "[scp]") {
  const auto truth = scatter<Range<3>>(6, 16);
  const auto ranges = measure_ring<Range<3>>(truth, 6);
  auto reported = truth;
  reported[3].x() += 1;
  const auto found = [&](auto start) {
    Scp<Range<3>, decltype(start)> scp(0.02, start);
    scp.solve(reported, ranges, 30, 5);
    return scp.integrity(3);
  };
  // With so small a ρ, the duals need more than one step to overcome the penalty.
  CHECK(found(WarmStart{}) > 0.9);
  CHECK(found(ColdStart{1e-6}) == 0);
  CHECK(found(ColdStart{1e6}) == found(WarmStart{}));
}

TEST_CASE("The default method's start policy acts on its duals", "[scp]") {
  struct Threshold {
    double value = 0;
    int* restarts = nullptr;

    bool restart(double largest_dual) const {
      *restarts += largest_dual > value ? 1 : 0;
      return largest_dual > value;
    }
  };
  using Method = Robust<RedescendingLoss, LogPenalty, Threshold>;
  const auto fly_with = [](auto monitor) {
    Flight<3> flight(60, 10, {10, 10, 8});
    flight.spoof(1, 3, 3);
    expect_right(fly(flight, monitor, 0, 2), 0.3);
    return flight.step(monitor, 2).robots[3].correction;
  };
  int never = 0;
  int always = 0;
  const Vector<3> warm = fly_with(Monitor<3>());
  CHECK(fly_with(Monitor<3, double, Method>({}, {{}, {}, 5, {1e9, &never}})).isApprox(warm, 1e-9));
  CHECK_FALSE(fly_with(Monitor<3, double, Method>({}, {{}, {}, 5, {0, &always}})).isApprox(warm, 1e-6));
  CHECK(never == 0);
  CHECK(always == 20 * 10);  // all but the first epoch, which has no duals yet
}

}  // namespace rangeguard::test
