#include <cstdio>
#include <gz/common/Console.hh>
#include <gz/sim/Server.hh>
#include <memory>

#include "common/command_line.hpp"
#include "flight/mission.hpp"

int main(int argc, char** argv) {
  using namespace rangeguard;
  tools::CommandLine line("rangeguard-flight",
                          "Flies the team of examples/gazebo, beside a rangeguard-station in ROS_DOMAIN_ID.");
  std::string world = RANGEGUARD_FLIGHT_DIR "/world.sdf";
  int seed = 1;
  line.option("--world", world, "FILE", "The world that the vehicles are added to");
  line.option("--seed", seed, "N", "Seed of the fixes' noise").within(1, 1e9);
  return line.run(argc, argv, [&] {
    gz::common::Console::SetVerbosity(1);  // errors only
    const std::vector<gazebo::Vehicle> vehicles = gazebo::team();
    gz::sim::ServerConfig config;
    config.SetSdfString(gazebo::world_with(vehicles, world));
    config.SetSeed(static_cast<unsigned>(seed));
    const auto mission = std::make_shared<gazebo::Mission>(vehicles);
    gz::sim::Server server(config);
    server.AddSystem(mission);
    server.Run(/*blocking*/ true, /*no limit of iterations*/ 0, /*paused*/ false);
    std::fputs(mission->summary().c_str(), stderr);
    return tools::exit_done;
  });
}
