#include "gz/simulation.hpp"
#include "support/catch.hpp"

namespace rangeguard::gazebo::test {
namespace {

const std::string exact = "<models>uav*</models><sigma>0</sigma>";
const std::string two_robots = robot("uav1", "0 0 1") + robot("uav2", "3 4 1");

TEST_CASE("Models whose names fit range both ways, at the rate, in simulation time") {
  Simulation simulation(sensor(exact + "<rate>4</rate>") + two_robots + robot("crate", "1 1 5"));
  const std::vector<Heard> heard = simulation.run(2);
  CHECK(links_in(heard) == "uav1>uav2 uav2>uav1");
  const std::vector<Heard> one_way = on_link(heard, "uav1>uav2");
  REQUIRE(one_way.size() == 8);
  for (std::size_t cycle = 0; cycle < one_way.size(); ++cycle) {
    CHECK(one_way[cycle].time == Approx(0.25 * static_cast<double>(cycle + 1)));
    CHECK(one_way[cycle].range == Approx(5));
  }
}

TEST_CASE("A reading is the distance at its own stamp, and none is made beyond reach") {
  const std::string drive =
      "<plugin filename='gz-sim-velocity-control-system' name='gz::sim::systems::VelocityControl'>"
      "<initial_linear>2 0 0</initial_linear></plugin>";
  Simulation simulation(sensor(exact + "<reach>7.1</reach>") + robot("uav1", "0 0 0") +
                        robot("uav2", "3 0 0", drive));
  const std::vector<Heard> heard = on_link(simulation.run(4), "uav1>uav2");
  REQUIRE(heard.size() == 20);
  for (const Heard& reading : heard) CHECK(reading.range == Approx(3 + 2 * reading.time).margin(0.005));
}

TEST_CASE("Noise and loss have the stated sizes") {
  Simulation simulation(sensor("<models>uav*</models><rate>100</rate><sigma>0.2</sigma><loss>0.25</loss>") +
                        two_robots);
  const std::vector<Heard> heard = simulation.run(20);
  CHECK(static_cast<double>(heard.size()) / 4000 == Approx(0.75).margin(0.03));
  CHECK(Moments(heard).mean == Approx(0).margin(0.015));
  CHECK(Moments(heard).sigma == Approx(0.2).margin(0.012));
}

TEST_CASE("A seed repeats its readings whoever else is there, and another seed gives others") {
  const auto readings = [](const std::string& seed, const std::string& others) {
    Simulation simulation(sensor("<models>uav*</models><seed>" + seed + "</seed>") + others + two_robots);
    return on_link(simulation.run(1), "uav1>uav2");
  };
  const std::vector<Heard> first = readings("7", "");
  REQUIRE(first.size() == 10);
  CHECK(readings("7", robot("uav0", "9 9 9")) == first);
  CHECK(readings("8", "") != first);
}

TEST_CASE("Each radio has a bias of its own, and a reading carries those of both ends") {
  Simulation simulation(sensor(exact + "<bias_sigma>0.3</bias_sigma>"
                                       "<radio><models>uav1</models><bias>0.5</bias></radio>"
                                       "<radio><models>uav2</models><bias>-0.1</bias></radio>") +
                        two_robots + robot("uav3", "8 0 1") + robot("uav4", "0 8 1"));
  const std::vector<Heard> heard = simulation.run(1);
  const auto bias = [&](const std::string& link) { return Moments(on_link(heard, link)).mean; };
  CHECK(bias("uav1>uav2") == Approx(0.4));
  CHECK(bias("uav2>uav1") == Approx(0.4));
  const double third = bias("uav1>uav3") - 0.5;
  const double fourth = bias("uav1>uav4") - 0.5;
  CHECK(std::abs(third - fourth) > 1e-3);
  CHECK(bias("uav4>uav3") == Approx(third + fourth).margin(1e-5));
  CHECK(Moments(on_link(heard, "uav3>uav4")).sigma < 1e-5);
}

TEST_CASE("A radio's offset turns with the body") {
  Simulation simulation(
      sensor(exact + "<offset>1 0 0</offset><radio><models>uav2</models><offset>0 0 3</offset></radio>") +
      robot("uav1", "0 0 0 0 0 90") + robot("uav2", "0 5 0"));
  CHECK(simulation.run(0.1).at(0).range == Approx(5));  // from (0, 1, 0) to (0, 5, 3)
}

TEST_CASE("Static models are anchors, which only answer, and are listed for the station") {
  const tools::Scratch scratch;
  const std::string settings = exact + "<models>mast?</models><offset>0 0 1</offset><anchors_file>" +
                               scratch.path("anchors.csv") + "</anchors_file>";
  const std::string world =
      "<spherical_coordinates><surface_model>EARTH_WGS84</surface_model><latitude_deg>0</latitude_deg>"
      "<longitude_deg>10</longitude_deg><elevation>50</elevation></spherical_coordinates>" +
      robot("uav1", "0 0 0") + anchor("mast1", "6 0 0") + anchor("mast2", "0 8 2");
  SECTION("in metres beside poses") {
    Simulation simulation(sensor(settings + "<positions>pose</positions>") + world);
    CHECK(links_in(simulation.run(0.5)) == "uav1>mast1 uav1>mast2");
    CHECK(scratch.read("anchors.csv") ==
          "anchor,x,y,z\nmast1,6.0000,0.0000,1.0000\nmast2,0.0000,8.0000,3.0000\n");
  }
  SECTION("in latitude and longitude beside fixes") {
    Simulation(sensor(settings) + world).run(0.1);
    // On the equator, a degree is 111,319 m to the east and 110,574 m to the north.
    CHECK(scratch.read("anchors.csv") ==
          "anchor,lat,lon,alt\nmast1,0.000000000,10.000053898,51.0000\nmast2,0.000072349,10.000000000,53."
          "0000\n");
  }
}

}  // namespace
}  // namespace rangeguard::gazebo::test
