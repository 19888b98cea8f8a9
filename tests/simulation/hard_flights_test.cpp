// Flights of the field study in which a wrong explanation fits nearly as well as the true one.
#include "simulation/field/campaign.hpp"
#include "support/catch.hpp"

namespace rangeguard::tools::field {
namespace {

std::uint64_t count_in(std::uint64_t seed, Measure measure) {
  const Count count = fly(make_world(draw_plan(seed)), Campaign{}).counts.at(measure);
  REQUIRE(count.chances > 0);
  return count.events;
}

TEST_CASE("a team that is off from the start does not pass for its anchors' biases") {
  CHECK(count_in(3012102, false_healthy) == 0);
  CHECK(count_in(3032550, false_faulty) == 0);
}

TEST_CASE("a common bias that few links bear out clears no robot that it could hide") {
  CHECK(count_in(3306734, false_healthy) == 0);
}

TEST_CASE("a cluster that is already located does not turn into a change of scale") {
  CHECK(count_in(3017958, false_faulty) == 0);
}

TEST_CASE("the robots between a spoofed arm of a wedge and its other arm are not named") {
  CHECK(count_in(3033580, false_faulty) == 0);
}

TEST_CASE("a jump is no evidence for a much smaller error, which would lead back to the claim") {
  CHECK(count_in(3512827, false_healthy) == 0);
}

TEST_CASE("claims that broke off together do not bear each other out") {
  CHECK(count_in(3537190, false_healthy) < 70);  // a second for each of the seven
}

TEST_CASE("claims that jump back to the truth do not stay named at a mirror image") {
  CHECK(count_in(2700811, false_faulty) == 0);
}

}  // namespace
}  // namespace rangeguard::tools::field
