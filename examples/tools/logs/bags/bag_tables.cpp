#include <algorithm>
#include <map>
#include <set>

#include "common/text.hpp"
#include "logs/bags/bag.hpp"
#include "logs/bags/stamps.hpp"
#include "logs/readers.hpp"
#include "logs/ros/decoder.hpp"
#include "logs/topics/choice.hpp"

namespace rangeguard::tools {
namespace {

MessageDecoder decoder_for(const BagTopic& topic, const Definitions& definitions) {
  if (topic.encoding != "cdr" && topic.encoding != "ros1")
    throw std::runtime_error("its messages are in " + quote(topic.encoding) +
                             ", not in one of ROS's encodings");
  return {topic.type, definitions.with_bundle(topic.type, topic.definition),
          topic.encoding == "cdr" ? Serialization::cdr : Serialization::ros1};
}

/// Decodes the chosen topics of a bag in one pass.
class BagDecoding {
 public:
  BagDecoding(const LogFlags& flags, bool prefer_folders, Inputs& inputs)
      : flags_(flags), inputs_(inputs), definitions_(flags.messages), bag_(flags.bag, inputs.remarks) {
    if (prefer_folders) definitions_.prefer_folders();
    inputs.files.insert(inputs.files.end(), bag_.files().begin(), bag_.files().end());
    list_.source = printable(flags.bag);
    list_.command = "--bag " + shell_word(flags.bag);
    for (const BagTopic& topic : bag_.topics()) {
      list_.names.push_back(topic.name);
      list_.types.push_back(topic.type);
    }
    list_.shape = [this](std::size_t topic) {
      return decoder_for(bag_.topics()[topic], definitions_).shape();
    };
  }

  void choose(SampleKind kind, bool needed) {
    for (const ChosenTopic& chosen : choose_topics(list_, kind, flags_, needed, inputs_)) {
      MessageDecoder decoder = decoder_for(bag_.topics()[chosen.topic], definitions_);
      Matcher matcher(decoder.shape(), chosen.options);
      decoder.keep_only(matcher.used_fields(decoder.shape().fields.size()));
      Spool& spool = spools_.try_emplace(kind, kind, list_.source, inputs_.remarks).first->second;
      channels_.emplace(chosen.topic,
                        Channel{std::move(decoder), std::move(matcher), &spool, channels_.size()});
    }
  }

  void decode() {
    if (channels_.empty()) return;
    std::vector<bool> wanted(bag_.topics().size());
    for (const auto& [topic, channel] : channels_) wanted[topic] = true;
    bag_.read(wanted, [&](const BagMessage& message) {
      const auto [first, last] = channels_.equal_range(message.topic);
      for (auto entry = first; entry != last; ++entry) take(entry->second, message);
    });
  }

  /// Whether a definition that the bag holds does not fit. The recorder took it from its own workspace.
  bool holds_a_misfit() const {
    return std::any_of(channels_.begin(), channels_.end(), [&](const auto& entry) {
      return entry.second.is_misread() && !bag_.topics()[entry.first].definition.empty();
    });
  }

  void finish() {
    const std::vector<bool> misread = find_misread();
    if (frames_.size() > 1) {
      inputs_.remarks.warn("The poses name different frames (" + listed({frames_.begin(), frames_.end()}) +
                           "). They are taken to be one shared frame.");
    }
    const auto settle = [misread, by_time = stamps_.settle(inputs_.remarks)](NamedSample& sample,
                                                                             const Spool::Origin& origin) {
      return misread[origin.topic] ? "on a topic that does not fit its definition" : by_time(sample, origin);
    };
    for (auto& [kind, spool] : spools_)
      inputs_.tables.push_back(
          spool.table(kind == SampleKind::range ? "range message" : "pose message", settle));
  }

 private:
  struct Channel {
    MessageDecoder decoder;
    Matcher matcher;
    Spool* spool;
    std::size_t number;
    std::uint64_t decoded = 0, malformed = 0;

    /// If most messages do not fit their definition, the rest do by chance.
    bool is_misread() const { return malformed > decoded; }
  };

  void take(Channel& channel, const BagMessage& message) {
    const Spool::Origin origin = {++counts_[channel.spool], message.received, channel.number};
    if (!channel.decoder.decode(message.bytes, row_)) {
      ++channel.malformed;
      ++inputs_.remarks.set_aside["malformed message"];
      return;
    }
    Matcher& matcher = channel.matcher;
    matcher.match(row_, message.received);
    if (channel.decoded++ == 0 && matcher.layout()[Role::frame] && !matcher.layout().geodetic)
      frames_.emplace(matcher.frame());
    for (const NamedSample& sample : matcher.samples()) stamps_.add(sample, origin, matcher.layout());
    channel.spool->add(matcher, origin);
  }

  /// By channel. Throws std::runtime_error if that leaves nothing of a kind.
  std::vector<bool> find_misread() {
    std::vector<bool> misread(channels_.size());
    std::vector<std::string> topics;
    std::set<const Spool*> spoiled, sound;
    std::string type;
    for (const auto& [topic, channel] : channels_) {
      misread[channel.number] = channel.is_misread();
      if (!misread[channel.number]) {
        if (channel.decoded > 0) sound.insert(channel.spool);
        continue;
      }
      spoiled.insert(channel.spool);
      topics.push_back(list_.names[topic]);
      type = list_.types[topic];
    }
    if (topics.empty()) return misread;
    const std::string text = "Most messages of " + listed(topics) + " " + misfit_advice(type) + ".";
    if (!std::includes(sound.begin(), sound.end(), spoiled.begin(), spoiled.end()))
      throw std::runtime_error(text);
    inputs_.remarks.warn(text);
    return misread;
  }

  const LogFlags& flags_;
  Inputs& inputs_;
  Definitions definitions_;
  Bag bag_;
  TopicList list_;
  std::map<SampleKind, Spool> spools_;
  std::map<const Spool*, std::uint64_t> counts_;
  std::multimap<std::size_t, Channel> channels_;  // one topic may give both positions and ranges
  StampSurvey stamps_;
  std::set<std::string> frames_;
  Row row_;
};

/// False if it is worth reading again, with the user's definitions in place of the bag's.
bool read_bag(const LogFlags& flags, bool whole, bool prefer_folders, Inputs& inputs) {
  BagDecoding bag(flags, prefer_folders, inputs);
  if (flags.positions.empty()) bag.choose(SampleKind::position, whole);
  if (flags.ranges.empty()) bag.choose(SampleKind::range, whole && !flags.has_measurement_files());
  bag.decode();
  if (!prefer_folders && !flags.messages.empty() && bag.holds_a_misfit()) return false;
  bag.finish();
  // With nothing to show, a user needs the list of topics.
  if (inputs.tables.empty() && flags.positions.empty() && flags.ranges.empty())
    bag.choose(SampleKind::position, true);
  return true;
}

}  // namespace

void add_bag(const LogFlags& flags, bool whole, Inputs& inputs) {
  const Inputs before = inputs;
  if (read_bag(flags, whole, false, inputs)) return;
  inputs = before;
  inputs.choices.emplace_back(
      "The bag's own definitions do not fit its messages, so those of --messages come first.");
  read_bag(flags, whole, true, inputs);
}

}  // namespace rangeguard::tools
