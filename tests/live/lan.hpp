// Two machines on one cable, made of network namespaces. Nothing that runs on them can reach any other
// network.
#pragma once

#include <memory>
#include <string>

#include "live/testbed.hpp"

namespace rangeguard::testing {

class Lan : public tools::Scratch {
 public:
  enum class Host : std::uint8_t { ground, robot };
  static constexpr const char* ground_address = "10.7.0.1";
  static constexpr const char* robot_address = "10.7.0.2";

  /// False where this user cannot make namespaces.
  bool build() {
    // Fast DDS keeps shared memory in /dev/shm, of which each machine gets its own.
    const std::string boot =
        "mount -t tmpfs shm /dev/shm && ip link set lo up && echo up; echo done; exec sleep 300";
    const auto booted = [](const Child* host) {
      eventually([&] { return host->out().find("done") != std::string::npos || !host->err().empty(); });
      return host->out().find("up") != std::string::npos;
    };
    if (!booted(ground_ = &start({"unshare", "--map-root-user", "--net", "--mount", "sh", "-c", boot})))
      return false;
    if (!booted(robot_ = &run(Host::ground, {"unshare", "--net", "--mount", "sh", "-c", boot}))) return false;
    const auto plug_in = [](const std::string& address) {
      return "ip address add " + address + "/24 dev eth0 && ip link set eth0 up";
    };
    const std::string cable =
        "ip link add eth0 type veth peer name eth0 netns " + std::to_string(robot_->id());
    const std::string carrier = " && until ip link show eth0 | grep -q 'state UP'; do sleep 0.05; done";
    return run(Host::ground, {"sh", "-c", cable + " && " + plug_in(ground_address)}).wait() == 0 &&
           run(Host::robot, {"sh", "-c", plug_in(robot_address) + carrier}).wait() == 0;
  }

  /// `variables` are NAME=value. None of the user's own ROS 2 settings reach the command.
  Child& run(Host host, const Words& command, const Words& variables = {}) {
    const std::string holder = std::to_string((host == Host::ground ? ground_ : robot_)->id());
    Words words = {"nsenter",
                   "--target",
                   holder,
                   "--user",
                   "--net",
                   "--mount",
                   "--preserve-credentials",
                   "env",
                   "-i",
                   "PATH=/usr/sbin:/usr/bin:/sbin:/bin"};
    words.insert(words.end(), variables.begin(), variables.end());
    words.insert(words.end(), command.begin(), command.end());
    return start(words);
  }

 private:
  Child& start(const Words& command) {
    const std::string stem = "child" + std::to_string(children_.size());
    return *children_.emplace_back(std::make_unique<Child>(command, *this, stem));
  }

  std::vector<std::unique_ptr<Child>> children_;
  Child* ground_ = nullptr;
  Child* robot_ = nullptr;
};

}  // namespace rangeguard::testing
