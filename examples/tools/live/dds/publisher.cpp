#include "live/dds/publisher.hpp"

#include <dds/dds.h>

#include <algorithm>
#include <stdexcept>

#include "live/dds/raw_topic.hpp"

namespace rangeguard::tools {
namespace {

std::size_t matched_readers(dds_entity_t writer) {
  return static_cast<std::size_t>(
      dds_checked(dds_get_matched_subscriptions(writer, nullptr, 0), "count readers"));
}

}  // namespace

Publisher::Publisher(const Participant& participant)
    : participant_(participant),
      publisher_(dds_create_publisher(participant.get(), nullptr, nullptr), "create a publisher") {}

void Publisher::advertise(const std::string& topic, const WireType& type) {
  if (writers_.count(topic) != 0) return;
  if (writers_.size() >= most_topics) {
    throw std::length_error("cannot publish more than " + std::to_string(most_topics) + " topics");
  }
  const auto& remaps = participant_.settings().remaps;
  const auto remap =
      std::find_if(remaps.begin(), remaps.end(), [&](const auto& rule) { return rule.first == topic; });
  const std::string& name = remap == remaps.end() ? topic : remap->second;
  const std::string action = "publish on " + name;
  const dds_entity_t handle = dds_checked(create_raw_topic(participant_.get(), name, type.name), action);
  writers_.emplace(
      topic,
      dds_checked(dds_create_writer(publisher_.get(), handle, RosQos(type.reliable).get(), nullptr), action));
}

void Publisher::send(const std::string& topic, const WireMessage& message) {
  advertise(topic, message.type);
  // A subscriber too slow to keep up loses the message, as it would on a poor radio.
  const dds_return_t result = dds_write(writers_.at(topic), &message.cdr);
  if (result != DDS_RETCODE_TIMEOUT) dds_checked(result, "publish");
}

std::size_t Publisher::subscribers(const std::string& topic) const {
  return matched_readers(writers_.at(topic));
}

std::size_t Publisher::subscriptions() const {
  std::size_t sum = 0;
  for (const auto& [topic, handle] : writers_) sum += matched_readers(handle);
  return sum;
}

}  // namespace rangeguard::tools
