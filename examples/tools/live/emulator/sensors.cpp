#include <cmath>
#include <optional>
#include <random>
#include <stdexcept>

#include "live/dds/publisher.hpp"
#include "live/emulator/emulator.hpp"
#include "live/emulator/radios.hpp"
#include "live/node/feed.hpp"
#include "live/node/topics.hpp"
#include "live/sources/topic_source.hpp"

namespace rangeguard::tools {

void emulate_sensors(const EmulatorFlags& flags) {
  const Topics truth({flags.truth_topic, flags.log.topics.range});
  const Topics reported(publishable(flags.log.topics));
  const bool republishes = truth.pose("a") != reported.pose("a");
  if (!republishes && !flags.spoofs.empty()) {
    throw std::invalid_argument("--spoof needs a --pose-topic that differs from --truth-topic");
  }

  stop_on_signals();
  const Participant participant(flags.network.settings());
  Publisher publisher(participant);

  const auto choose = [&](const std::string& topic) {
    std::vector<Channel> channels = truth.channels(topic);
    channels.resize(!channels.empty() && channels.front().kind == MessageKind::pose ? 1 : 0);
    return channels;
  };

  Warnings warnings;
  std::mt19937_64 random(~flags.seed);
  std::normal_distribution<double> normal;
  std::optional<double> first_time;
  const auto republish = [&](const Message& pose) {
    if (pose.geodetic) {
      warnings.add("ignoring true poses in latitude and longitude: ranges are made from poses in metres");
      return Feed::Use::none;
    }
    if (!republishes) return Feed::Use::in_epoch;
    const double time = std::isnan(pose.stamp) ? unix_seconds() : pose.stamp;
    first_time = first_time.value_or(time);
    Point position = spoofed(flags.spoofs, pose.robot, time - *first_time, pose.value);
    for (double& coordinate : position) coordinate += flags.options.position_sigma * normal(random);
    publisher.send(reported.pose(pose.robot),
                   pose_message({time, "map"}, position, pose.attitude.value_or(Rotation{1, 0, 0, 0})));
    return Feed::Use::in_epoch;
  };

  Feed feed(republish, {flags.rate, std::nullopt, MessageKind::pose}, warnings);
  feed.add(std::make_unique<TopicSource>(participant, choose, TopicFlags{flags.truth_topic, ""},
                                         TopicReading{static_cast<const FieldFlags&>(flags.log)}, warnings),
           {MessageKind::pose});
  const double sigma = flags.options.range_sigma;
  Radios radios(sigma, flags.reach, flags.seed);
  while (!stop_requested()) {
    const std::optional<Tick> tick = feed.poll();
    if (!tick) continue;
    if (tick->restarted) {
      radios.forget();
      first_time = tick->time;
    }
    for (const Message& pose : tick->messages) radios.place(pose.robot, pose.stamp, pose.value);
    for (const auto& [from, to, metres] : radios.measure(tick->time)) {
      publisher.send(reported.range(from, to), range_message(tick->time, metres, sigma * sigma));
    }
  }
  if (const std::string text = set_aside_text(feed.set_aside()); !text.empty()) say("Emulator:" + text);
}

}  // namespace rangeguard::tools
