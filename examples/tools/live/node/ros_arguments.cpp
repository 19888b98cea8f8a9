#include "live/node/ros_arguments.hpp"

#include <algorithm>

namespace rangeguard::tools {

RosArguments::RosArguments(int argc, const char* const* argv) {
  bool inside = false;
  for (int place = 0; place < argc; ++place) {
    const std::string word = argv[place];
    const bool has_value = place + 1 < argc && argv[place + 1][0] != '-';
    if (word == "--ros-args" || (inside && word == "--")) {
      inside = word != "--";
    } else if (!inside) {
      own.push_back(argv[place]);
    } else if (!has_value) {
      ignored.push_back(word);
    } else if (const std::string value = argv[++place]; word == "-r" || word == "--remap") {
      take_remap(value);
    } else if (value.rfind("use_sim_time:=", 0) != 0) {  // the stamps always give the time
      ignored.push_back(std::string(word).append(" ").append(value));
    }
  }
}

void RosArguments::take_remap(const std::string& rule) {
  const std::size_t sign = rule.find(":=");
  const std::string from = rule.substr(0, sign);
  const std::string to = sign == std::string::npos ? "" : rule.substr(sign + 2);
  if (from == "__node" || from == "__name" || rule == "__ns:=/") return;  // there is no node to name
  const auto is_absolute = [](const std::string& topic) { return topic.rfind('/', 0) == 0; };
  const auto is_earlier = [&from](const auto& remap) { return remap.first == from; };
  if (is_absolute(from) && is_absolute(to) && std::none_of(remaps.begin(), remaps.end(), is_earlier)) {
    remaps.emplace_back(from, to);
  } else {
    ignored.push_back("-r " + rule);
  }
}

}  // namespace rangeguard::tools
