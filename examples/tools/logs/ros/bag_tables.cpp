#include "logs/ros/bag_tables.hpp"

#include <algorithm>
#include <limits>
#include <optional>
#include <set>

#include "common/text.hpp"
#include "common/topic_pattern.hpp"
#include "logs/ros/bag.hpp"
#include "logs/ros/messages.hpp"
#include "logs/rows/units.hpp"

namespace rangeguard::tools {
namespace {

/// A topic that a pattern chose.
struct Channel {
  RosType type;
  std::vector<std::string> robots;
};

/// A place for each of the bag's topics.
using Channels = std::vector<std::optional<Channel>>;

std::vector<bool> chosen_among(const Channels& channels) {
  std::vector<bool> chosen;
  for (const auto& channel : channels) chosen.push_back(channel.has_value());
  return chosen;
}

std::string topic_list(const Bag& bag) {
  std::vector<std::string> lines;
  for (const BagTopic& topic : bag.topics()) lines.push_back(printable(topic.name + "  " + topic.type));
  std::sort(lines.begin(), lines.end(), natural_less);
  std::string list = lines.empty() ? "It has no topics." : "Its topics are:";
  for (const std::string& line : lines) list += "\n  " + line;
  return list;
}

Channels choose_channels(const Bag& bag, const LogFlags& flags, SampleKind kind) {
  const bool ranges = kind == SampleKind::range;
  const std::string& text = ranges ? flags.topics.range : flags.topics.pose;
  const TopicPattern pattern = ranges ? TopicPattern::for_ranges(text) : TopicPattern::for_poses(text);
  Channels channels(bag.topics().size());
  std::set<bool> geodetic;
  for (std::size_t i = 0; i < channels.size(); ++i) {
    const std::optional<RosType> type = ros_type(bag.topics()[i].type);
    const auto robots = pattern.match(bag.topics()[i].name);
    if (!robots || !type || (type == RosType::range) != ranges) continue;
    channels[i] = {*type, *robots};
    geodetic.insert(type == RosType::nav_sat_fix);
  }
  const std::string flag = (ranges ? "--range-topic " : "--pose-topic ") + quote(text);
  if (geodetic.empty()) {
    const std::string types =
        ranges ? "Range" : "PoseStamped, PoseWithCovarianceStamped, Odometry or NavSatFix";
    throw std::runtime_error(flag + " matches no " + types + " topic in " + printable(flags.bag) + ". " +
                             topic_list(bag));
  }
  if (geodetic.size() > 1)
    throw std::runtime_error(flag + " matches both poses and NavSatFix, which share no frame");
  return channels;
}

/// Reads the headers of the chosen topics, and says whether their stamps are on one clock. They are unless
/// the delay from stamp to recorder is always longer on one topic than it ever is on another.
bool inspect_headers(const Bag& bag, const Channels& channels, LogRemarks& remarks) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  constexpr double longest_transport = 0.5;  // s
  std::vector<double> shortest(channels.size(), infinity);
  std::vector<double> longest(channels.size(), -infinity);
  std::set<std::string> frames;
  std::uint64_t stamped = 0, unstamped = 0;
  const BagCursor cursor = bag.read(chosen_among(channels));
  for (BagMessage message; cursor(message);) {
    const RosType type = channels[message.topic]->type;
    const std::optional<RosReading> reading = decode(type, message.bytes, message.size);
    if (!reading) continue;
    ++(reading->stamp == 0 ? unstamped : stamped);
    const bool first = shortest[message.topic] == infinity;
    if (first && type != RosType::range && type != RosType::nav_sat_fix) frames.emplace(reading->frame);
    shortest[message.topic] = std::min(shortest[message.topic], message.received - reading->stamp);
    longest[message.topic] = std::max(longest[message.topic], message.received - reading->stamp);
  }
  if (frames.size() > 1) {
    remarks.warn("The poses name different frames (" + listed({frames.begin(), frames.end()}) +
                 "). They are taken to be one shared frame.");
  }
  double slowest = -infinity, fastest = infinity;
  for (std::size_t i = 0; i < channels.size(); ++i) {
    if (shortest[i] == infinity) continue;
    slowest = std::max(slowest, shortest[i]);
    fastest = std::min(fastest, longest[i]);
  }
  const bool blank = unstamped > stamped;
  if (!blank && slowest - fastest <= longest_transport) return true;
  remarks.warn((blank ? "Most header stamps are zero"
                      : "The topics' header stamps are on different clocks, " + brief(slowest - fastest) +
                            " s apart") +
               ", so the times at which the messages were recorded are used.");
  return false;
}

struct BagSelection {
  std::shared_ptr<const Bag> bag;
  Channels channels;
  Unit unit;
  bool use_stamps = true;
};

class BagReader : public TableReader {
 public:
  BagReader(const BagSelection& selection, LogRemarks& remarks)
      : selection_(selection),
        remarks_(remarks),
        cursor_(selection.bag->read(chosen_among(selection.channels))) {}

  bool next(NamedSample& row) override {
    for (BagMessage message; cursor_(message);) {
      row.place = ++count_;
      const Channel& channel = *selection_.channels[message.topic];
      const std::optional<RosReading> reading = decode(channel.type, message.bytes, message.size);
      if (!reading) {
        ++remarks_.set_aside["malformed message"];
      } else if (selection_.use_stamps && reading->stamp == 0 && message.received > 1) {
        ++remarks_.set_aside["header stamp of zero"];
      } else {
        row.time = selection_.use_stamps ? reading->stamp : message.received;
        std::copy(channel.robots.begin(), channel.robots.end(), row.robots.begin());
        row.value = reading->value;
        row.geodetic = channel.type == RosType::nav_sat_fix;
        row.kind = channel.type == RosType::range ? SampleKind::range : SampleKind::position;
        const std::size_t first_length = channel.type == RosType::nav_sat_fix ? 2 : 0;
        for (std::size_t i = first_length; i < row.value.size(); ++i)
          row.value[i] = selection_.unit.convert(row.value[i]);
        return true;
      }
    }
    return false;
  }

 private:
  BagSelection selection_;
  LogRemarks& remarks_;
  BagCursor cursor_;
  std::uint64_t count_ = 0;
};

}  // namespace

std::vector<Table> bag_tables(const LogFlags& flags, std::vector<std::string>& files, LogRemarks& remarks) {
  const auto bag = std::make_shared<const Bag>(flags.bag);
  files.insert(files.end(), bag->files().begin(), bag->files().end());
  std::map<SampleKind, Channels> chosen;
  if (flags.positions.empty())
    chosen[SampleKind::position] = choose_channels(*bag, flags, SampleKind::position);
  if (flags.ranges.empty()) chosen[SampleKind::range] = choose_channels(*bag, flags, SampleKind::range);

  Channels all(bag->topics().size());
  for (const auto& [kind, channels] : chosen) {
    for (std::size_t i = 0; i < all.size(); ++i) all[i] = channels[i] ? channels[i] : all[i];
  }
  const bool use_stamps = inspect_headers(*bag, all, remarks);

  std::vector<Table> tables;
  for (const auto& [kind, channels] : chosen) {
    const bool ranges = kind == SampleKind::range;
    const Unit unit =
        find_unit(Quantity::length, ranges ? flags.range_unit : flags.position_unit).value_or(Unit{});
    const BagSelection selection = {bag, channels, unit, use_stamps};
    tables.push_back(
        {kind, printable(flags.bag), ranges ? "range message" : "pose message",
         [selection](LogRemarks& sink) { return std::make_unique<BagReader>(selection, sink); }});
  }
  return tables;
}

}  // namespace rangeguard::tools
