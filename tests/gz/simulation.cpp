#include "gz/simulation.hpp"

#include <fcntl.h>
#include <gz/msgs/boolean.pb.h>
#include <gz/msgs/double.pb.h>
#include <gz/msgs/entity_factory.pb.h>
#include <gz/msgs/world_control.pb.h>
#include <unistd.h>

#include <cmath>
#include <gz/common/Console.hh>
#include <map>
#include <set>

#include "support/catch.hpp"

namespace rangeguard::gazebo::test {
namespace {

constexpr auto longest_wait = std::chrono::seconds(120);

/// Appends standard error to a file while it lives.
class Overhearing {
 public:
  explicit Overhearing(const std::string& path) {
    const int file = open(path.c_str(), O_WRONLY | O_CREAT | O_APPEND, 0600);
    dup2(file, STDERR_FILENO);
    close(file);
  }
  ~Overhearing() {
    dup2(original_, STDERR_FILENO);
    close(original_);
  }

 private:
  int original_ = dup(STDERR_FILENO);
};

Heard heard_in(const gz::msgs::Double& message) {
  std::map<std::string, std::string> notes;
  for (const gz::msgs::Header::Map& note : message.header().data()) notes[note.key()] = note.value(0);
  const gz::msgs::Time& stamp = message.header().stamp();
  return {static_cast<double>(stamp.sec()) + stamp.nsec() / 1e9, notes.at("from") + ">" + notes.at("to"),
          message.data(), std::stod(notes.at("distance")), notes.at("blocked") == "true"};
}

template <class Request>
void call(gz::transport::Node& node, const std::string& service, const Request& request) {
  gz::msgs::Boolean reply;
  bool answered = false;
  const auto milliseconds = static_cast<unsigned>(std::chrono::milliseconds(longest_wait).count());
  REQUIRE(node.Request("/world/test/" + service, request, milliseconds, reply, answered));
  REQUIRE(reply.data());
}

}  // namespace

std::string box(const std::string& name, const std::string& pose, const std::string& size, bool is_static,
                const std::string& inside) {
  const std::string turn = std::count(pose.begin(), pose.end(), ' ') == 2 ? " 0 0 0" : "";
  return "<model name='" + name + "'><pose degrees='true'>" + pose + turn + "</pose><static>" +
         (is_static ? "true" : "false") +
         "</static><link name='body'><collision name='box'><geometry><box><size>" + size +
         "</size></box></geometry></collision></link>" + inside + "</model>";
}

std::string robot(const std::string& name, const std::string& pose, const std::string& inside) {
  return box(name, pose, "0.5 0.5 0.5", false, inside);
}

std::string anchor(const std::string& name, const std::string& pose) {
  return box(name, pose, "0.1 0.1 0.1", true);
}

std::string sensor(const std::string& settings) {
  return "<plugin filename='rangeguard-range-sensor' name='rangeguard::gazebo::RangeSensor'>" + settings +
         "</plugin>";
}

std::vector<Heard> on_link(const std::vector<Heard>& heard, const std::string& link) {
  std::vector<Heard> chosen;
  std::copy_if(heard.begin(), heard.end(), std::back_inserter(chosen),
               [&](const Heard& reading) { return reading.link == link; });
  return chosen;
}

std::string links_in(const std::vector<Heard>& heard) {
  std::set<std::string> links;
  for (const Heard& reading : heard) links.insert(reading.link);
  std::string text;
  for (const std::string& link : links) text.append(text.empty() ? "" : " ").append(link);
  return text;
}

Moments::Moments(const std::vector<Heard>& heard) {
  const auto count = static_cast<double>(heard.size());
  for (const Heard& reading : heard) mean += (reading.range - reading.distance) / count;
  for (const Heard& reading : heard) sigma += std::pow(reading.range - reading.distance - mean, 2) / count;
  sigma = std::sqrt(sigma);
}

Simulation::Simulation(const std::string& contents, const Physics& physics)
    : marks_(node_.Advertise<gz::msgs::Double>("/ranges")) {
  std::function<void(const gz::msgs::Double&)> hear = [this](const gz::msgs::Double& message) {
    const std::lock_guard lock(mutex_);
    if (message.has_header()) {
      heard_.push_back(heard_in(message));
    } else {
      has_caught_up_ = true;
      caught_up_.notify_all();
    }
  };
  REQUIRE(node_.Subscribe("/ranges", hear));

  gz::common::Console::SetVerbosity(1);  // errors only
  gz::sim::ServerConfig config;
  config.SetPhysicsEngine(physics.engine);
  config.SetSdfString(
      "<sdf version='1.9'><world name='test'><gravity>0 0 0</gravity><physics type='dart'>"
      "<real_time_factor>0</real_time_factor><max_step_size>" +
      std::to_string(step) + "</max_step_size><dart><collision_detector>" + physics.detector +
      "</collision_detector></dart></physics>"
      "<plugin filename='gz-sim-physics-system' name='gz::sim::systems::Physics'/>"
      "<plugin filename='gz-sim-user-commands-system' name='gz::sim::systems::UserCommands'/>" +
      contents + "</world></sdf>");
  const Overhearing overhearing(scratch_.path("said"));
  server_ = std::make_unique<gz::sim::Server>(config);
}

std::vector<Heard> Simulation::run(double seconds) {
  const Overhearing overhearing(scratch_.path("said"));
  REQUIRE(server_->Run(true, static_cast<std::uint64_t>(std::lround(seconds / step)), false));
  return collect();
}

std::vector<Heard> Simulation::idle_while_paused(int iterations) {
  for (int iteration = 0; iteration < iterations; ++iteration) REQUIRE(server_->RunOnce(true));
  return collect();
}

/// One thread delivers a process's messages in order, so a mark without a header comes after all the others.
std::vector<Heard> Simulation::collect() {
  REQUIRE(marks_.Publish(gz::msgs::Double()));
  std::unique_lock lock(mutex_);
  REQUIRE(caught_up_.wait_for(lock, longest_wait, [this] { return has_caught_up_; }));
  has_caught_up_ = false;
  return std::exchange(heard_, {});
}

void Simulation::spawn(const std::string& model) {
  gz::msgs::EntityFactory request;
  request.set_sdf("<sdf version='1.9'>" + model + "</sdf>");
  call(node_, "create", request);
}

void Simulation::remove(const std::string& name) {
  REQUIRE(server_->RequestRemoveEntity(name));
}

void Simulation::reset() {
  gz::msgs::WorldControl request;
  request.mutable_reset()->set_all(true);
  call(node_, "control", request);
}

}  // namespace rangeguard::gazebo::test
