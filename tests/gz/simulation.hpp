// A Gazebo server in this process, which loads the range sensor as a user's world does.
#pragma once

#include <condition_variable>
#include <gz/sim/Server.hh>
#include <gz/transport/Node.hh>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "common/scratch.hpp"

namespace rangeguard::gazebo::test {

struct Heard {
  double time = 0;
  std::string link;  ///< "from>to"
  double range = 0;
  double distance = 0;
  bool blocked = false;

  bool operator==(const Heard& other) const {
    return time == other.time && link == other.link && range == other.range;
  }
};

/// A cube that floats, since these worlds have no gravity. `inside` is further SDF.
std::string robot(const std::string& name, const std::string& pose, const std::string& inside = "");
std::string anchor(const std::string& name, const std::string& pose);
std::string box(const std::string& name, const std::string& pose, const std::string& size, bool is_static,
                const std::string& inside = "");
std::string sensor(const std::string& settings);

std::vector<Heard> on_link(const std::vector<Heard>& heard, const std::string& link);
/// Each link that was heard, in order, with spaces between.
std::string links_in(const std::vector<Heard>& heard);

struct Moments {
  explicit Moments(const std::vector<Heard>& heard);

  double mean = 0;  ///< m, of the errors
  double sigma = 0;
};

struct Physics {
  std::string detector = "bullet";
  std::string engine = "gz-physics-dartsim-plugin";
};

class Simulation {
 public:
  static constexpr double step = 0.01;  ///< s

  explicit Simulation(const std::string& contents, const Physics& physics = {});

  /// Advances by so much simulation time, and returns the readings that were published meanwhile.
  std::vector<Heard> run(double seconds);
  std::vector<Heard> idle_while_paused(int iterations);
  void spawn(const std::string& model);
  void remove(const std::string& name);
  void reset();
  /// All that it has written to standard error.
  std::string said() const { return scratch_.read("said"); }

 private:
  std::vector<Heard> collect();

  tools::Scratch scratch_;
  std::mutex mutex_;
  std::condition_variable caught_up_;
  bool has_caught_up_ = false;
  std::vector<Heard> heard_;
  gz::transport::Node node_;
  gz::transport::Node::Publisher marks_;
  std::unique_ptr<gz::sim::Server> server_;
};

}  // namespace rangeguard::gazebo::test
