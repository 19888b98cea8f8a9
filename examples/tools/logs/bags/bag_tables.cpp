#include <map>
#include <set>

#include "common/text.hpp"
#include "logs/bags/bag.hpp"
#include "logs/bags/stamps.hpp"
#include "logs/readers.hpp"
#include "logs/ros/decoder.hpp"
#include "logs/topics/choice.hpp"
#include "logs/topics/numbering.hpp"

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
  BagDecoding(const LogFlags& flags, Inputs& inputs)
      : flags_(flags), inputs_(inputs), definitions_(flags.messages), bag_(flags.bag, inputs.remarks) {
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

  void finish() {
    if (channels_.empty()) return;
    std::vector<bool> wanted(bag_.topics().size());
    for (const auto& [topic, channel] : channels_) wanted[topic] = true;
    bag_.read(wanted, [&](const BagMessage& message) {
      const auto [first, last] = channels_.equal_range(message.topic);
      for (auto entry = first; entry != last; ++entry) take(entry->second, message);
    });
    warn_of_topics();
    const Spool::Settle settle = stamps_.settle(inputs_.remarks);
    for (auto& [kind, spool] : spools_) {
      const bool ranges = kind == SampleKind::range;
      inputs_.tables.push_back(ranges ? spool.table("range message", settle)
                                      : spool.table("pose message", with_names_of_ranges(settle)));
    }
  }

 private:
  struct Channel {
    MessageDecoder decoder;
    Matcher matcher;
    Spool* spool;
    std::size_t number;
    std::uint64_t decoded = 0, malformed = 0;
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
    for (const NamedSample& sample : matcher.samples())
      stamps_.add(sample, origin, matcher.layout()[Role::time].has_value());
    channel.spool->add(matcher, origin);
  }

  /// Without a pattern, nothing says how much of "/robot3/pose" is the name.
  Spool::Settle with_names_of_ranges(const Spool::Settle& settle) {
    if (spools_.size() < 2 || !given_pattern(flags_, SampleKind::position).empty() ||
        !flags_.rig.radios.empty())
      return settle;
    const Renaming renaming =
        match_by_number(spools_.at(SampleKind::position).names(), spools_.at(SampleKind::range).names());
    if (renaming.empty()) return settle;
    inputs_.choices.push_back("Matched the robots by number: " + quote(renaming.begin()->first) + " is " +
                              quote(renaming.begin()->second) + " in the ranges, and so on.");
    return [settle, renaming](NamedSample& sample, const Spool::Origin& origin) {
      if (const auto found = renaming.find(sample.robots[0]); found != renaming.end())
        sample.robots[0] = found->second;
      return settle(sample, origin);
    };
  }

  void warn_of_topics() {
    std::vector<std::string> misread;
    for (const auto& [topic, channel] : channels_) {
      if (channel.malformed > channel.decoded) misread.push_back(list_.names[topic]);
    }
    if (!misread.empty()) {
      inputs_.remarks.warn(
          "Most messages of " + listed(misread) +
          " do not fit their definition, or hold an array past the limit. Is the definition of "
          "the version that recorded them?");
    }
    if (frames_.size() > 1) {
      inputs_.remarks.warn("The poses name different frames (" + listed({frames_.begin(), frames_.end()}) +
                           "). They are taken to be one shared frame.");
    }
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

}  // namespace

void add_bag(const LogFlags& flags, bool whole, Inputs& inputs) {
  BagDecoding bag(flags, inputs);
  if (flags.positions.empty()) bag.choose(SampleKind::position, whole);
  if (flags.ranges.empty()) bag.choose(SampleKind::range, whole && !flags.has_measurement_files());
  bag.finish();
  // With nothing to show, a user needs the list of topics.
  if (inputs.tables.empty() && flags.positions.empty() && flags.ranges.empty())
    bag.choose(SampleKind::position, true);
}

}  // namespace rangeguard::tools
