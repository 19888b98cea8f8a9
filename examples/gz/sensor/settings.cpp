#include "sensor/settings.hpp"

#include <fnmatch.h>

#include <algorithm>
#include <charconv>
#include <functional>
#include <gz/transport/TopicUtils.hh>
#include <map>
#include <set>
#include <sstream>
#include <stdexcept>

#include "common/text.hpp"
#include "common/topic_pattern.hpp"

namespace rangeguard::gazebo {
namespace {

constexpr double longest_length = 1e7;  // m

/// Reads one element into the variable that it was made for.
using Reader = std::function<void(const sdf::Element&)>;

std::string text_of(const sdf::Element& element) {
  return element.GetValue() ? sdf::trim(element.GetValue()->GetAsString()) : "";
}

[[noreturn]] void refuse(const sdf::Element& element, const std::string& wanted) {
  throw std::invalid_argument("<" + element.GetName() + "> is " + tools::quote(text_of(element)) + ", not " +
                              wanted);
}

/// Whether the element holds these numbers and nothing else. sdformat itself takes "10 Hz" for 10.
template <class... Numbers>
bool holds(const sdf::Element& element, Numbers&... numbers) {
  std::istringstream words(text_of(element));
  words.imbue(std::locale::classic());
  return (words >> ... >> numbers) && words.eof();
}

template <class Target>
Reader number(Target& target, double least, double most) {
  return [&target, least, most](const sdf::Element& element) {
    double value = 0;
    if (!holds(element, value) || value < least || value > most)
      refuse(element, "a number from " + tools::brief(least) + " to " + tools::brief(most));
    target = value;
  };
}

template <class Target>
Reader point(Target& target) {
  return [&target](const sdf::Element& element) {
    gz::math::Vector3d value;
    if (!holds(element, value.X(), value.Y(), value.Z()) || value.Length() > longest_length)
      refuse(element, "x, y and z in metres, with spaces between them");
    target = value;
  };
}

std::uint64_t whole_number(const sdf::Element& element, std::uint64_t most) {
  const std::string digits = text_of(element);
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (error != std::errc() || end != digits.data() + digits.size() || value > most)
    refuse(element, "a whole number from 0 to " + std::to_string(most));
  return value;
}

template <class Target>
Reader one_of(Target& target, const std::map<std::string, Target>& choices) {
  return [&target, choices](const sdf::Element& element) {
    std::vector<std::string> words;
    words.reserve(choices.size());
    for (const auto& [word, value] : choices) words.push_back(word);
    const auto chosen = choices.find(text_of(element));
    if (chosen == choices.end()) refuse(element, "one of " + tools::listed(words));
    target = chosen->second;
  };
}

Reader text(std::string& target) {
  return [&target](const sdf::Element& element) {
    target = text_of(element);
    if (target.empty()) throw std::invalid_argument("<" + element.GetName() + "> is empty");
  };
}

Reader patterns(NamePatterns& target) {
  return [&target](const sdf::Element& element) { text(target.patterns.emplace_back())(element); };
}

/// Throws for a child that has no reader, and for a second one unless it is `repeatable`.
void read_children(const sdf::Element& parent, const std::map<std::string, Reader>& readers,
                   const std::set<std::string>& repeatable = {}) {
  std::vector<std::string> known;
  known.reserve(readers.size());
  for (const auto& [name, reader] : readers) known.push_back("<" + name + ">");
  if (!text_of(parent).empty()) refuse(parent, "elements from among " + tools::listed(known, known.size()));

  std::set<std::string> seen;
  for (sdf::ElementPtr child = parent.GetFirstElement(); child; child = child->GetNextElement()) {
    const std::string& name = child->GetName();
    const auto reader = readers.find(name);
    if (reader == readers.end()) {
      throw std::invalid_argument("<" + parent.GetName() + "> has no setting <" + tools::printable(name) +
                                  ">. It takes " + tools::listed(known, known.size()));
    }
    if (!seen.insert(name).second && repeatable.count(name) == 0)
      throw std::invalid_argument("<" + name + "> is given twice");
    reader->second(*child);
  }
}

RadioSettings read_radio(const sdf::Element& element) {
  RadioSettings radio;
  read_children(element,
                {{"models", patterns(radio.models)},
                 {"bias", number(radio.bias, -longest_length, longest_length)},
                 {"offset", point(radio.offset)}},
                {"models"});
  if (radio.models.patterns.empty())
    throw std::invalid_argument("<radio> needs <models>, to say whose it is");
  return radio;
}

WallSettings read_walls(const sdf::Element& element) {
  WallSettings walls;
  read_children(element,
                {{"excess", number(walls.excess, 0, longest_length)}, {"loss", number(walls.loss, 0, 1)}});
  return walls;
}

void check_topics(const Settings& settings) {
  if (!gz::transport::TopicUtils::IsValidTopic(settings.topic))
    throw std::invalid_argument("<topic> is " + tools::quote(settings.topic) + ", not a Gazebo topic");
  tools::TopicPattern::for_ranges(settings.ros_topics.range);
  tools::TopicPattern::for_poses(settings.ros_topics.pose);
  tools::TopicPattern::for_poses(settings.twin_topic);
}

}  // namespace

bool NamePatterns::fit(const std::string& name) const {
  return std::any_of(patterns.begin(), patterns.end(), [&](const std::string& pattern) {
    return fnmatch(pattern.c_str(), name.c_str(), 0) == 0;
  });
}

Settings read_settings(const sdf::Element& plugin) {
  Settings settings;
  const std::map<std::string, Positions> positions = {
      {"fix", Positions::fix}, {"pose", Positions::pose}, {"none", Positions::none}};
  const std::map<std::string, bool> truth = {{"true", true}, {"false", false}, {"1", true}, {"0", false}};
  const auto read_domain = [&](const sdf::Element& domain) {
    constexpr std::uint64_t last_domain = 232;
    settings.network.domain = std::to_string(whole_number(domain, last_domain));
  };
  read_children(plugin,
                {{"models", patterns(settings.models)},
                 {"rate", number(settings.rate, 0.001, 10'000)},
                 {"reach", number(settings.reach, 0, longest_length)},
                 {"sigma", number(settings.sigma, 0, longest_length)},
                 {"loss", number(settings.loss, 0, 1)},
                 {"bias_sigma", number(settings.bias_sigma, 0, longest_length)},
                 {"offset", point(settings.offset)},
                 {"seed", [&](const sdf::Element& seed) { settings.seed = whole_number(seed, UINT64_MAX); }},
                 {"radio", [&](const sdf::Element& radio) { settings.radios.push_back(read_radio(radio)); }},
                 {"walls", [&](const sdf::Element& walls) { settings.walls = read_walls(walls); }},
                 {"topic", text(settings.topic)},
                 {"positions", one_of(settings.positions, positions)},
                 {"position_sigma", number(settings.position_sigma, 0, longest_length)},
                 {"anchors_file", text(settings.anchors_file)},
                 {"pose_topic", text(settings.ros_topics.pose)},
                 {"range_topic", text(settings.ros_topics.range)},
                 {"ros", one_of(settings.network.ros, truth)},
                 {"domain", read_domain},
                 {"interface", text(settings.network.interface)},
                 {"dds_config", text(settings.network.config_file)},
                 {"twins", patterns(settings.twins)},
                 {"twin_topic", text(settings.twin_topic)}},
                {"models", "radio", "twins"});
  if (settings.models.patterns.empty() && settings.twins.patterns.empty())
    throw std::invalid_argument("say which models carry a radio, as in <models>x500_*</models>");
  check_topics(settings);
  return settings;
}

}  // namespace rangeguard::gazebo
