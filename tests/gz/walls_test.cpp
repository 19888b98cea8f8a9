#include "gz/simulation.hpp"
#include "support/catch.hpp"

namespace rangeguard::gazebo::test {
namespace {

/// The wall stands between a and b, and c looks past it.
const std::string yard =
    robot("a", "-3 0 0") + robot("b", "3 0 0") + robot("c", "0 9 0") + box("wall", "0 0 0", "0.1 4 4", true);

std::string with_walls(const std::string& walls) {
  return sensor("<models>?</models><sigma>0</sigma><rate>100</rate><walls>" + walls + "</walls>");
}

std::string blocked_links(std::vector<Heard> heard) {
  heard.erase(
      std::remove_if(heard.begin(), heard.end(), [](const Heard& reading) { return !reading.blocked; }),
      heard.end());
  return links_in(heard);
}

TEST_CASE("A wall makes readings long or loses them, and a robot's own body does neither") {
  Simulation simulation(with_walls("<excess>0.8</excess><loss>0.4</loss>") + yard);
  const std::vector<Heard> heard = simulation.run(20);
  CHECK(blocked_links(heard) == "a>b b>a");
  const std::vector<Heard> through = on_link(heard, "a>b");
  const std::vector<Heard> past = on_link(heard, "a>c");
  CHECK(past.size() >= 1999);
  CHECK(Moments(past).mean == Approx(0).margin(1e-5));
  CHECK(static_cast<double>(through.size()) / 2000 == Approx(0.6).margin(0.045));
  CHECK(Moments(through).mean == Approx(0.8).margin(0.1));
  CHECK(std::all_of(through.begin(), through.end(), [](const Heard& reading) { return reading.range > 6; }));
}

TEST_CASE("The ground hides a radio below it, and none just above it") {
  const std::string ground =
      "<model name='ground'><static>true</static><pose>0 0 -0.26 0 0 0</pose><link name='plane'>"
      "<collision name='plane'><geometry><plane><normal>0 0 1</normal></plane></geometry></collision>"
      "</link></model>";
  Simulation simulation(with_walls("<loss>0</loss>") + ground + robot("a", "-30 0 0") + robot("b", "30 0 0") +
                        anchor("m", "0 0 -2"));
  CHECK(blocked_links(simulation.run(0.2)) == "a>m b>m");
}

TEST_CASE("Without <walls>, radios see through them") {
  Simulation simulation(sensor("<models>?</models><sigma>0</sigma>") + yard, {"ode"});
  const std::vector<Heard> through = on_link(simulation.run(1), "a>b");
  CHECK(through.size() == 10);
  CHECK(Moments(through).mean == Approx(0).margin(1e-5));
}

TEST_CASE("A wall blocks from when it is built until it is removed, and again after a reset") {
  Simulation simulation(with_walls("<loss>0</loss>") + yard);
  simulation.spawn(box("fence", "1.5 4.5 0", "1 1 1", true));
  CHECK(blocked_links(simulation.run(0.2)) == "a>b b>a b>c c>b");
  simulation.remove("wall");
  simulation.run(0.05);
  CHECK(blocked_links(simulation.run(0.2)) == "b>c c>b");
  simulation.reset();
  simulation.run(0.05);
  CHECK(blocked_links(simulation.run(0.2)) == "a>b b>a");
}

TEST_CASE("An anchor on a thin wall is hidden from behind it alone") {
  Simulation simulation(with_walls("<loss>0</loss>") + yard + anchor("m", "0.1 0 0"));
  const std::vector<Heard> heard = simulation.run(0.2);
  CHECK(on_link(heard, "a>m").at(0).blocked);
  CHECK_FALSE(on_link(heard, "b>m").at(0).blocked);
}

TEST_CASE("A bare model has no body, and a radio on a boom is not hidden by the one that it has") {
  const std::string bare = "<model name='c'><pose>0 9 0 0 0 0</pose><link name='body'/></model>";
  Simulation simulation(sensor("<models>?</models><offset>-1 0 0</offset><walls/>") + robot("a", "-3 0 0") +
                        robot("b", "3 0 0") + bare + box("wall", "0.5 4.5 0", "1 1 1", true));
  const std::vector<Heard> heard = simulation.run(2);
  CHECK(links_in(heard) == "a>b a>c b>a b>c c>a c>b");
  CHECK(blocked_links(heard) == "b>c c>b");
}

TEST_CASE("Physics that casts no rays turns the sensor off, and is named") {
  const Physics physics = GENERATE(Physics{"ode"}, Physics{"bullet", "gz-physics-tpe-plugin"},
                                   Physics{"bullet", "gz-physics-bullet-featherstone-plugin"});
  CAPTURE(physics.detector, physics.engine);
  Simulation simulation(with_walls("") + yard, physics);
  CHECK(simulation.run(0.2).empty());
  CHECK_THAT(simulation.said(), has_text("casts none") && has_text("<collision_detector>bullet"));
}

}  // namespace
}  // namespace rangeguard::gazebo::test
