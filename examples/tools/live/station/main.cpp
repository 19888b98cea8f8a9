#include "live/station/station.hpp"

int main(int argc, char** argv) {
  using namespace rangeguard::tools;
  CommandLine line("rangeguard-station",
                   "Watches a swarm's poses and ranges on DDS or MAVLink, and publishes which robots are "
                   "wrong about where "
                   "they are.");
  StationFlags flags;
  const Flag agents =
      line.flag("--agents", flags.agents, "Show the verdicts of the robots' own agents instead");
  line.option("--origin", flags.origin, "TIME", "The agents' --origin").within(-1e10, 1e10).needs(agents);
  add_node_flags(line, flags.node);
  line.flag("--force", flags.node.force, "Give verdicts even when the units or frames seem mistaken");
  line.option("--page", flags.page, "[HOST:]PORT",
              "Serve the live page here: on 127.0.0.1, and for 0 on any free port");
  line.option("--record", flags.record, "DIR", "Keep the input as CSV files for rangeguard-replay");
  line.option("--report", flags.report, "FILE.html", "On exit, write a report of the run");
  line.flag("--fail-on-alarm", flags.fail_on_alarm, "Exit with status 1 if there was an alarm");
  line.footer("It runs until Ctrl-C. Verdicts also go to /diagnostics.");
  return run_with_ros_arguments(line, argc, argv, flags.node.network, [&] { return run_station(flags); });
}
