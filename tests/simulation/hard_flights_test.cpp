// Flights of the field study in which a wrong explanation fits nearly as well as the true one.
#include <algorithm>

#include "simulation/field/campaign.hpp"
#include "support/catch.hpp"

namespace rangeguard::tools::field {
namespace {

std::uint64_t count_in(std::uint64_t seed, Measure measure) {
  const Count count = fly(make_world(draw_plan(seed)), Campaign{}).counts.at(measure);
  REQUIRE(count.chances > 0);
  return count.events;
}

TEST_CASE("robots that are off together are not taken for a wrong scale, or for a radio metres off") {
  const auto false_healthy_in = [](std::uint64_t seed, const std::string& kind, const std::string& flight) {
    const std::vector<std::string> kinds = kind_names();
    const Plan plan =
        draw_plan(seed, std::size_t(std::find(kinds.begin(), kinds.end(), kind) - kinds.begin()));
    REQUIRE_THAT(describe(plan), has_text(flight));
    const Count count = fly(make_world(plan), {}).counts[false_healthy];
    return double(count.events) / double(count.chances);
  };
  CHECK(false_healthy_in(8427, "anchored", "5 robots, 3 anchors") == 0);
  CHECK(false_healthy_in(2608, "swarm", "jump of 3 together") < 0.03);
}

TEST_CASE("a majority that jumps together is located as one, from a few witnesses in a row") {
  const Plan plan = draw_plan(906211);
  REQUIRE_THAT(describe(plan), has_text("jump of 9 together"));
  const auto counts = fly(make_world(plan), {}).counts;
  CHECK(counts[false_healthy].events == 0);
  CHECK(counts[false_faulty].events == 0);
}

TEST_CASE("an error that is there from the start is not learned as bias and then cleared") {
  // One drone among three anchors, a cluster in a column, and robots at the edge of a wedge and of a ring.
  const Plan plan = draw_plan(GENERATE(1505478U, 1503524U, 1800041U, 1801862U));
  const Count count = fly(make_world(plan), {}).counts[false_healthy];
  CHECK(200 * count.events < count.chances);
}

TEST_CASE("a team that freezes among anchors is not cleared by the few ranges that still agree") {
  const auto counts = fly(make_world(draw_plan(1500606)), {}).counts;
  REQUIRE(counts[false_healthy].chances > 0);
  CHECK(counts[false_healthy].events == 0);
  CHECK(counts[false_faulty].events == 0);
}

TEST_CASE("no robot is named for a height that a shift of its witnesses would explain") {
  const auto counts = fly(make_world(draw_plan(GENERATE(2706436U, 2704121U))), {}).counts;
  REQUIRE(counts[false_faulty].chances > 0);
  CHECK(counts[false_faulty].events == 0);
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
