// What depends on the width of a vector register. tests/embedded builds this file for other widths too.
#include "expect.hpp"

namespace rangeguard::test {

TEST_CASE("Terms go into lanes unchanged", "[lanes]") {
  constexpr std::size_t lanes = detail::lane_count<float>;
  std::array<detail::RangeTerm<3>, lanes> terms;
  std::array<const detail::RangeTerm<3>*, lanes> reversed{};
  for (std::size_t k = 0; k < lanes; ++k) {
    terms[k].gradient.y = float(k);
    terms[k].dual = float(10 + k);
    reversed[lanes - 1 - k] = &terms[k];
  }
  const auto several = detail::in_lanes<detail::Floats>(reversed);
  for (std::size_t k = 0; k < lanes; ++k) {
    CHECK(detail::lane(several.gradient.y, lanes - 1 - k) == float(k));
    CHECK(detail::lane(several.dual, lanes - 1 - k) == float(10 + k));
  }
}

TEST_CASE("Every robot is judged, however many lanes are left over", "[lanes]") {
  Flight<3> flight(3, GENERATE(17U, 18U, 23U));
  flight.spoof(2, 2, 6);
  Monitor<3> monitor(flight.options);
  expect_right(fly(flight, monitor, 0, 5), 0.25);
}

TEST_CASE("A cluster that is off from the start is found", "[lanes]") {
  Flight<3> flight(4);
  for (const Index robot : flight.nearest(0, 0)) flight.offsets[robot] = {3, -4, 0};
  Monitor<3> monitor(flight.options);
  fly(flight, monitor, 0, 1);
  expect_right(fly(flight, monitor, 1, 4), 0.3, 0.9);
}

// At these lengths a float is coarser than the noise.
TEST_CASE("A robot that claims another continent is located to centimetres", "[lanes]") {
  Flight<3> flight(5);
  flight.path = [](double) { return Vector<3>(4.5e5, 5.4e6, 0); };
  flight.offsets[0] = {-4.5e5, -5.4e6, 0};
  Monitor<3> monitor(flight.options);
  expect_right(fly(flight, monitor, 1.8e9, 5), 0.25);
}

TEST_CASE("Ranges of thousands of kilometres keep their centimetres", "[lanes]") {
  Flight<3> flight(6, 24, {8e6, 8e6, 8e6});
  flight.wander.setConstant(1);
  flight.spoof(2, 2, 6);
  Monitor<3> monitor(flight.options);
  fly(flight, monitor, 0, 2);
  const Score score = fly(flight, monitor, 2, 4);
  CHECK(score.exact == score.epochs);
  CHECK(score.median_error() < 0.25);
}

}  // namespace rangeguard::test
