#include "common/flags.hpp"

namespace rangeguard::tools {
namespace {

void add_magnitude(CommandLine& line, const char* name, double& value, const char* unit, const char* help) {
  line.option(name, value, unit, help).within(1e-9, 1e9);
}

}  // namespace

MonitorSettings MonitorFlags::settings(int dimension) const {
  return {options, dimension, method == "paper" ? Method::paper : Method::robust};
}

void add_monitor_flags(CommandLine& line, MonitorFlags& flags) {
  Options& options = flags.options;
  add_magnitude(line, "--position-sigma", options.position_sigma, "M",
                "Noise of an honest position, per axis");
  line.option("--vertical-sigma", options.vertical_sigma, "M",
              "Noise of an honest height; 0: as the other axes")
      .within(0, 1e9);
  add_magnitude(line, "--range-sigma", options.range_sigma, "M", "Noise of a range");
  add_magnitude(line, "--alert-limit", options.alert_limit, "M", "Smallest position error worth an alarm");
  line.option("--method", flags.method, "NAME", "robust, or paper for the method as published")
      .one_of({"robust", "paper"});
  line.option("--rate", flags.rate, "HZ", "Epochs a second").within(0.001, 10000);
}

void add_other_sensor_flags(CommandLine& line, Options& options) {
  add_magnitude(line, "--bearing-sigma", options.bearing_sigma, "RAD", "Noise of a bearing");
  add_magnitude(line, "--tdoa-sigma", options.tdoa_sigma, "M", "Noise of a distance difference");
  add_magnitude(line, "--angle-sigma", options.angle_sigma, "RAD", "Noise of a subtended angle");
}

void add_topic_flags(CommandLine& line, TopicFlags& flags) {
  line.option("--pose-topic", flags.pose, "PATTERN", "Topics of the positions, with {robot} for the name");
  line.option("--range-topic", flags.range, "PATTERN", "Topics of the ranges, with {from} and {to}");
}

}  // namespace rangeguard::tools
