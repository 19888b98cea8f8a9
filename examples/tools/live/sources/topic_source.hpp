// Subscribes to the topics that a program wants, as their publishers appear.
#pragma once

#include <deque>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "live/dds/subscriber.hpp"
#include "live/node/process.hpp"
#include "live/sources/source.hpp"
#include "live/sources/topic_reader.hpp"

namespace rangeguard::tools {

class TopicSource : public LiveSource {
 public:
  /// Asked about each topic that anyone publishes: what to take from it, if anything.
  using Chooser = std::function<std::vector<Channel>(const std::string& topic)>;

  /// `patterns` are only for its advice. Throws if the flags of `reading` are malformed.
  TopicSource(const Participant& participant, Chooser choose, TopicFlags patterns, TopicReading reading,
              Warnings& warnings);

  void take(std::vector<Message>& messages) override;
  void count(SetAsideCounts& counts) const override;
  std::string advice(MessageKind kind) const override;

 private:
  struct Subscription {
    std::string topic;
    TopicReader reader;
    bool heard = false;
    bool last_stamp_was_zero = false;
    std::vector<Message> held{};  ///< its first messages, until it is known what their stamp of zero means
  };

  void consider(const Publication& publication);
  void pass_on(Subscription& from, std::vector<Message> read, std::vector<Message>& messages);
  std::string other_topics(MessageKind kind) const;

  const Participant& participant_;
  Chooser choose_;
  TopicFlags patterns_;
  TopicReading reading_;
  Definitions definitions_;
  Warnings& warnings_;
  Subscriber subscriber_;
  std::deque<Subscription> subscriptions_;
  std::map<MessageKind, std::string> first_topic_;  ///< that fitted a pattern
  std::map<std::string, std::string> passed_over_;  ///< topics and their types
  std::set<std::pair<MessageKind, std::string>> unreadable_types_;
  bool time_starts_at_zero_ = false;
  std::uint64_t malformed_ = 0;
};

}  // namespace rangeguard::tools
