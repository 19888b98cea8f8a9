#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <stdexcept>
#include <utility>

#include "common/text.hpp"
#include "live/dds/publisher.hpp"
#include "live/emulator/emulator.hpp"
#include "live/node/process.hpp"
#include "live/node/topics.hpp"

namespace rangeguard::tools {
namespace {

/// The topic of each robot's poses and of each link's ranges.
struct LogTopics {
  std::vector<std::string> poses;
  std::map<std::pair<RobotId, RobotId>, std::string> ranges;
  bool states_accuracy = false;  ///< which only a pose with a covariance can carry
};

/// Reads the log through. A topic that appeared only with its first message would lose that message.
LogTopics survey_topics(const EmulatorFlags& flags) {
  const Topics patterns(publishable(flags.log.topics));
  Log log(flags.log, flags.options);
  if (log.facts().start < -latest_stamp || log.facts().end > latest_stamp) {
    throw std::invalid_argument("the log's times reach beyond 2^31 s, which a ROS 2 stamp cannot hold");
  }
  const RobotNames& names = log.facts().names;
  for (const PoseSpoof& spoof : flags.spoofs) {
    if (!names.find(spoof.robot)) throw std::invalid_argument("the log has no robot " + quote(spoof.robot));
  }
  LogTopics topics;
  for (RobotId id = 0; id < log.facts().robot_count(); ++id) topics.poses.push_back(patterns.pose(names[id]));
  for (Sample sample; log.next(sample);) {
    if (sample.accuracy.horizontal > 0 || sample.accuracy.vertical > 0) topics.states_accuracy = true;
    if (sample.kind != SampleKind::range) continue;
    std::string& topic = topics.ranges[{sample.robots[0], sample.robots[1]}];
    if (topic.empty()) topic = patterns.range(names[sample.robots[0]], names[sample.robots[1]]);
  }
  for (const std::string& warning : log.remarks().warnings) say("warning: " + warning);
  for (const auto& [cause, count] : log.remarks().set_aside) {
    say(fmt::format("Not played: {} ({}).", counted(count, "sample"), cause));
  }
  return topics;
}

/// Waits until each pose has its subscribers, and their search for the other topics has died down.
void await_subscribers(const Publisher& publisher, const std::vector<std::string>& poses,
                       std::size_t wanted) {
  constexpr double quiet = 0.5;  // s
  const auto is_heard = [&](const std::string& topic) { return publisher.subscribers(topic) >= wanted; };
  std::size_t subscriptions = 0;
  double last_change = steady_seconds();
  Warnings warnings;
  while (!stop_requested()) {
    const double now = steady_seconds();
    if (const std::size_t count = publisher.subscriptions(); count != std::exchange(subscriptions, count)) {
      last_change = now;
    }
    const auto unheard = std::find_if_not(poses.begin(), poses.end(), is_heard);
    if (unheard == poses.end() && now - last_change >= quiet) return;
    if (unheard != poses.end() && now - last_change > 10 * quiet) {
      warnings.add("waiting for a subscriber to " + *unheard + "; --subscribers 0 plays without");
    }
    sleep_seconds(0.02);
  }
}

/// A robot's last attitude, or the one that ROS 2 reads as none if that is stale.
Rotation attitude_at(double time, const Sample& last) {
  constexpr double lifetime = 0.5;  // s
  return time - last.time <= lifetime ? last.attitude : Rotation{1, 0, 0, 0};
}

WireMessage played_pose(const Sample& pose, const Rotation& attitude, bool states_accuracy) {
  if (!states_accuracy) return pose_message({pose.time, "map"}, pose.value, attitude);
  const auto [level, upright] = pose.accuracy;
  return covariance_pose_message({pose.time, "map"}, pose.value, attitude,
                                 {level * level, level * level, upright * upright, 0, 0, 0});
}

}  // namespace

void play_log(const EmulatorFlags& flags) {
  const LogTopics topics = survey_topics(flags);
  Log log(flags.log, flags.options);
  const LogFacts& facts = log.facts();

  stop_on_signals();
  const Participant participant(flags.network.settings());
  Publisher publisher(participant);
  for (const std::string& topic : topics.poses)
    publisher.advertise(topic, topics.states_accuracy ? wire_types::covariance_pose : wire_types::pose);
  for (const auto& [link, topic] : topics.ranges) publisher.advertise(topic, wire_types::range);
  await_subscribers(publisher, topics.poses, static_cast<std::size_t>(flags.subscribers));

  say(fmt::format("Playing {} s of {}.", brief(facts.end - facts.start),
                  counted(facts.robot_count(), "robot")));
  std::vector<Sample> attitudes(facts.names.size());
  const double start = steady_seconds();
  for (Sample sample; !stop_requested() && log.next(sample);) {
    const double elapsed = sample.time - facts.start;
    sleep_until_or_stop(start + elapsed);
    const RobotId robot = sample.robots[0];
    if (sample.kind == SampleKind::attitude) {
      attitudes[robot] = sample;
    } else if (sample.kind == SampleKind::position) {
      sample.value = spoofed(flags.spoofs, facts.names[robot], elapsed, sample.value);
      publisher.send(topics.poses.at(robot),
                     played_pose(sample, attitude_at(sample.time, attitudes[robot]), topics.states_accuracy));
    } else if (elapsed >= 0) {
      publisher.send(topics.ranges.at({robot, sample.robots[1]}),
                     range_message(sample.time, sample.value[0], 0));
    }
  }
  // A subscriber discards what it has yet to read from a publisher that has left.
  sleep_seconds(0.2);
}

}  // namespace rangeguard::tools
