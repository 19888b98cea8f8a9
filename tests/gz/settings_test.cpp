#include "gz/simulation.hpp"
#include "support/catch.hpp"

namespace rangeguard::gazebo::test {
namespace {

const std::string two_rovers = robot("rover1", "0 0 0") + robot("rover2", "5 0 0");
const std::string rovers = "<models>rover*</models>";

TEST_CASE("A bad setting turns the sensor off, with a message that names it") {
  const std::vector<std::pair<std::string, std::string>> mistakes = {
      {"<rate>5</rate>", "say which models carry a radio"},
      {"<models> </models>", "<models> is empty"},
      {rovers + "<rate>10 Hz</rate>", "<rate> is '10 Hz', not a number"},
      {rovers + "<rate>0</rate>", "<rate> is '0', not a number from 0.001"},
      {rovers + "<sigma>nan</sigma>", "<sigma> is 'nan'"},
      {rovers + "<reach/>", "<reach> is ''"},
      {rovers + "<loss>20</loss>", "<loss> is '20', not a number from 0 to 1"},
      {rovers + "<seed>-1</seed>", "<seed> is '-1', not a whole number"},
      {rovers + "<offset>0 0 1 0 0 0</offset>", "not x, y and z"},
      {rovers + "<noise>0.1</noise>", "<plugin> has no setting <noise>. It takes"},
      {rovers + "<reach>5</reach><reach>6</reach>", "<reach> is given twice"},
      {rovers + "<walls>false</walls>", "<walls> is 'false', not elements from among <excess>, <loss>"},
      {rovers + "<walls><excess>-1</excess></walls>", "<excess> is '-1'"},
      {rovers + "<radio><bias>1</bias></radio>", "<radio> needs <models>"},
      {rovers + "<positions>gps</positions>", "<positions> is 'gps', not one of fix, none, pose"},
      {rovers + "<range_topic>/{from}/uwb</range_topic>", "'/{from}/uwb' must hold {from} and {to}"},
      {rovers + "<topic>two words</topic>", "not a Gazebo topic"},
      {rovers + "<domain>300</domain>", "<domain> is '300', not a whole number from 0 to 232"},
      {rovers + "<anchors_file>/dev/null/anchors.csv</anchors_file>", "cannot write <anchors_file>"}};
  for (const auto& [settings, message] : mistakes) {
    CAPTURE(settings);
    Simulation simulation(sensor(settings) + two_rovers);
    CHECK(simulation.run(0.3).empty());
    CHECK_THAT(simulation.said(), has_text("The range sensor is off") && has_text(message));
  }
}

TEST_CASE("The plugin says so if it is put in a model") {
  Simulation simulation(two_rovers + robot("rover3", "0 5 0", sensor(rovers)));
  CHECK(simulation.run(0.3).empty());
  CHECK_THAT(simulation.said(), has_text("belongs directly in <world>"));
}

TEST_CASE("It says what it is waiting for, and is quiet when nothing is missing") {
  const auto said_with = [](const std::string& settings) {
    Simulation simulation(sensor(settings) + two_rovers);
    simulation.run(6);
    return simulation.said();
  };
  CHECK_THAT(said_with(rovers + "<positions>pose</positions>"), !has_text("range sensor"));
  CHECK_THAT(said_with(rovers), has_text("'rover1' reports no position"));
  CHECK_THAT(said_with("<models>Rover*</models>"), has_text("no top-level model fits <models> yet: Rover*"));
  CHECK_THAT(said_with("<twins>cf*</twins>"), has_text("no twin's pose has come on '/mocap/{robot}/pose'"));
}

TEST_CASE("Two sensors can share a world") {
  Simulation simulation(sensor(rovers) + sensor("<models>rover1</models><models>mast</models>") + two_rovers +
                        anchor("mast", "0 3 0"));
  CHECK(links_in(simulation.run(0.3)) == "rover1>mast rover1>rover2 rover2>rover1");
}

}  // namespace
}  // namespace rangeguard::gazebo::test
