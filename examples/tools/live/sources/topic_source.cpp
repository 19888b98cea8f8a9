#include "live/sources/topic_source.hpp"

#include <algorithm>
#include <cmath>

#include "common/text.hpp"
#include "live/dds/raw_topic.hpp"
#include "logs/rows/values.hpp"
#include "logs/topics/names.hpp"

namespace rangeguard::tools {
namespace {

void move_all(std::vector<Message>& from, std::vector<Message>& to) {
  std::move(from.begin(), from.end(), std::back_inserter(to));
  from.clear();
}

/// Whether a topic's name or type suggests that it carries this kind of message.
bool looks_like(MessageKind kind, const std::string& description) {
  const std::vector<const char*> signs = kind == MessageKind::range
                                             ? std::vector{"range", "uwb", "dist", "link", "neighbo"}
                                             : std::vector{"pos", "fix", "odom", "gps", "gnss"};
  const std::string text = lower_case(description);
  return std::any_of(signs.begin(), signs.end(),
                     [&](const char* sign) { return text.find(sign) != std::string::npos; });
}

}  // namespace

TopicSource::TopicSource(const Participant& participant, Chooser choose, TopicFlags patterns,
                         TopicReading reading, Warnings& warnings)
    : participant_(participant),
      choose_(std::move(choose)),
      patterns_(std::move(patterns)),
      reading_(std::move(reading)),
      definitions_(reading_.fields.messages),
      warnings_(warnings),
      subscriber_(participant) {
  for (const Subject subject : {Subject::position, Subject::range})
    static_cast<void>(MatchOptions(subject, reading_.fields));
}

void TopicSource::consider(const Publication& publication) {
  const std::vector<Channel> channels = choose_(publication.topic);
  if (channels.empty() && !is_among(publication.topic, "/rosout /parameter_events /diagnostics /clock"))
    passed_over_.emplace(publication.topic, publication.type);
  for (const Channel& channel : channels) {
    first_topic_.emplace(channel.kind, publication.topic);
    // The names came from the network, so a bad one must not end the program.
    try {
      TopicReader reader(channel, publication.type, definitions_, reading_);
      subscriber_.subscribe(publication, subscriptions_.size());
      subscriptions_.push_back({publication.topic, std::move(reader)});
    } catch (const std::exception& error) {
      if (unreadable_types_.emplace(channel.kind, publication.type).second)
        warnings_.add("ignoring " + publication.topic + " and topics like it: " + error.what());
    }
  }
}

void TopicSource::take(std::vector<Message>& messages) {
  for (const Publication& publication : subscriber_.discover()) consider(publication);
  if (subscriber_.too_many_topics())
    warnings_.add("ignoring topics beyond the first " + std::to_string(most_topics));
  for (const Parcel& parcel : subscriber_.take()) {
    Subscription& from = subscriptions_.at(parcel.origin);
    std::vector<Message> read;
    if (!from.reader.read(parcel, read)) ++malformed_;
    for (const std::string& warning : from.reader.take_warnings()) warnings_.add(from.topic + ": " + warning);
    if (!read.empty()) pass_on(from, std::move(read), messages);
  }
}

/// A stamp of zero is either unset or the first moment of a simulation. The next one on its topic tells.
void TopicSource::pass_on(Subscription& from, std::vector<Message> read, std::vector<Message>& messages) {
  const bool zero = read.front().stamp == 0 && read.front().kind != MessageKind::agent;
  const bool first = !std::exchange(from.heard, true);
  const bool zero_before = std::exchange(from.last_stamp_was_zero, zero);
  if (zero && zero_before) {
    from.held.clear();
    for (Message& message : read) message.stamp = std::nan("");
  } else if (!zero && !from.held.empty()) {
    time_starts_at_zero_ = true;
    for (Subscription& each : subscriptions_) move_all(each.held, messages);
  }
  move_all(read, zero && first && !time_starts_at_zero_ ? from.held : messages);
}

void TopicSource::count(SetAsideCounts& counts) const {
  counts["malformed"] += malformed_ + Participant::undecodable();
  counts["queue full"] += subscriber_.overflow();
}

std::string TopicSource::other_topics(MessageKind kind) const {
  std::vector<std::string> topics;
  for (const auto& [topic, type] : passed_over_) {
    if (kind != MessageKind::pose || !is_setpoint(topic, type))
      topics.push_back(std::string(topic).append(" (" + type + ")"));
  }
  std::stable_partition(topics.begin(), topics.end(),
                        [kind](const std::string& topic) { return looks_like(kind, topic); });
  return topics.empty() ? "only setpoints" : listed(topics);
}

std::string TopicSource::advice(MessageKind kind) const {
  const bool of_poses = kind == MessageKind::pose;
  std::string text = "Still waiting for " +
                     (kind == MessageKind::agent ? agents_topic
                      : of_poses                 ? patterns_.pose
                                                 : patterns_.range) +
                     ". ";
  if (const auto found = first_topic_.find(kind); found != first_topic_.end()) {
    return text + found->second + " is advertised, but nothing that can be used has come from it.";
  }
  if (passed_over_.empty()) {
    if (!first_topic_.empty()) return text + "No other topic is published.";
    text += subscriber_.heard_others() ? "Other DDS programs were heard, but no topic of theirs. "
                                       : "No other DDS program was heard. ";
    return text + discovery_advice(participant_.settings());
  }
  text += "Other topics here: " + other_topics(kind) + ". ";
  if (kind == MessageKind::agent) return text + "Start rangeguard-agent on each robot.";
  text += of_poses ? "Name yours with --pose-topic, with {robot} where the name stands."
                   : "Name yours with --range-topic, with {from} and {to} where the names stand.";
  return participant_.settings().ros ? text : text + " " + discovery_advice(participant_.settings());
}

}  // namespace rangeguard::tools
