// A world that changes: spawns, removals, pauses and resets.
#include "gz/simulation.hpp"
#include "support/catch.hpp"

namespace rangeguard::gazebo::test {
namespace {

const std::string pair_of_x500s = robot("x500_0", "0 0 0") + robot("x500_1", "5 0 0");

TEST_CASE("A model is ranged from when it is spawned until it is removed") {
  const std::string walls = GENERATE("", "<walls/>");
  Simulation simulation(sensor("<models>x500_*</models><sigma>0</sigma>" + walls) + robot("x500_0", "0 0 0"));
  CHECK(simulation.run(0.5).empty());
  simulation.spawn(robot("x500_1", "0 7 0"));
  const std::vector<Heard> heard = simulation.run(0.5);
  CHECK(links_in(heard) == "x500_0>x500_1 x500_1>x500_0");
  CHECK(heard.size() >= 8);
  for (const Heard& reading : heard) CHECK(reading.range == Approx(7));

  simulation.remove("x500_1");
  CHECK(simulation.run(0.5).empty());
  simulation.spawn(robot("x500_1", "2 0 0"));
  CHECK(simulation.run(0.5).at(0).range == Approx(2));
}

TEST_CASE("A pause makes no readings and loses none") {
  const std::string world = sensor("<models>x500_*</models>") + pair_of_x500s;
  const std::vector<Heard> unbroken = Simulation(world).run(1);
  REQUIRE(unbroken.size() == 20);

  Simulation simulation(world);
  std::vector<Heard> heard = simulation.run(0.5);
  CHECK(simulation.idle_while_paused(30).empty());
  for (const Heard& reading : simulation.run(0.5)) heard.push_back(reading);
  CHECK(heard == unbroken);
}

TEST_CASE("A reset repeats the run, without what was spawned") {
  Simulation simulation(sensor("<models>x500_*</models>") + pair_of_x500s);
  const std::vector<Heard> first = simulation.run(1.05);
  REQUIRE(first.size() == 20);
  simulation.spawn(robot("x500_2", "0 5 0"));
  CHECK(on_link(simulation.run(0.5), "x500_2>x500_0").size() == 5);
  simulation.reset();
  CHECK(simulation.run(1.05) == first);
}

}  // namespace
}  // namespace rangeguard::gazebo::test
