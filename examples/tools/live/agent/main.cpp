#include "live/agent/agent.hpp"

int main(int argc, char** argv) {
  using namespace rangeguard::tools;
  CommandLine line(
      "rangeguard-agent",
      "Judges one robot's position from its own pose and ranges and its neighbours' agents, over DDS.");
  AgentFlags flags;
  line.option("--robot", flags.robot, "NAME", "This robot's name in the topics").required();
  line.option("--origin", flags.origin, "TIME", "A stamp that an epoch falls on; the same for every agent")
      .within(-1e10, 1e10);
  add_node_flags(line, flags.node);
  line.footer("Give every agent of a swarm the same monitor flags.");
  return run_with_ros_arguments(line, argc, argv, flags.node.network, [&] { return run_agent(flags); });
}
