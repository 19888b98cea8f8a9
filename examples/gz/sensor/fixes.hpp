// Listens to the NavSat sensors that robots carry.
#pragma once

#include <gz/sim/EntityComponentManager.hh>
#include <gz/transport/Node.hh>
#include <memory>
#include <mutex>
#include <set>
#include <string>
#include <vector>

#include "common/samples.hpp"

namespace rangeguard::gazebo {

struct Fix {
  std::string robot;
  double time = 0;       ///< s of simulation
  tools::Point place{};  ///< latitude, longitude and altitude
};

class Fixes {
 public:
  /// Subscribes to the model's first NavSat sensor, unless it has already. False if none is running.
  bool follow(gz::sim::Entity model, const gz::sim::EntityComponentManager& ecm);
  /// Those that have come and are stamped before `time`. Each is given once.
  std::vector<Fix> take_before(double time);

 private:
  struct Queue {
    std::mutex mutex;
    std::vector<Fix> fixes;
  };

  std::shared_ptr<Queue> queue_ = std::make_shared<Queue>();  ///< a callback may outlive this object
  std::set<std::string> topics_;
  gz::transport::Node node_;
};

}  // namespace rangeguard::gazebo
