#include "logs/topics/choice.hpp"

#include <algorithm>
#include <map>

#include "common/text.hpp"
#include "common/topic_pattern.hpp"
#include "logs/rows/layout.hpp"
#include "logs/rows/values.hpp"
#include "logs/topics/names.hpp"
#include "logs/topics/patterns.hpp"

namespace rangeguard::tools {
namespace {

class TopicChooser {
 public:
  TopicChooser(const TopicList& list, SampleKind kind, const LogFlags& flags, Inputs& inputs)
      : list_(list), kind_(kind), flags_(flags), inputs_(inputs), options_(subject_of(kind), flags) {}

  /// `trouble` says why the first topic that matches but cannot be used cannot.
  std::vector<ChosenTopic> matching(const std::string& text, std::string& trouble) const {
    const TopicPattern pattern = TopicPattern::with_any_of(text, pattern_fields(kind_));
    std::vector<ChosenTopic> chosen;
    for (std::size_t topic = 0; topic < list_.names.size(); ++topic) {
      const auto names = is_shadowed(topic) ? pattern.match(list_.names[topic])
                                            : names_in_topic(pattern, list_.names[topic]);
      if (!names) continue;
      MatchOptions options = options_;
      options.names = *names;
      const std::string why = why_unusable(topic, options);
      if (why.empty()) chosen.push_back({topic, options});
      if (!why.empty() && trouble.empty())
        trouble = printable(list_.names[topic]) + " cannot be read: " + why;
    }
    return chosen;
  }

  /// The patterns of the families that hold this kind: `sure` ones as they are, the rest with a name to add.
  void find_candidates(std::vector<std::string>& sure, std::vector<std::string>& unsure) const {
    std::map<std::string, std::vector<std::string>> by_type;
    MatchOptions named = options_;
    named.names.assign(robots_in(kind_), "any");
    for (std::size_t topic = 0; topic < list_.names.size(); ++topic) {
      const bool plain_name = list_.names[topic].find_first_of("{}") == std::string::npos;
      const bool is_scan_or_tree =
          is_among(list_.types[topic].substr(list_.types[topic].rfind('/') + 1),
                   "LaserScan TFMessage tfMessage Path PoseArray Marker MarkerArray");
      const bool is_wish =
          kind_ == SampleKind::position && is_setpoint(list_.names[topic], list_.types[topic]);
      if (plain_name && !is_scan_or_tree && !is_wish && why_unusable(topic, named).empty())
        by_type[list_.types[topic]].push_back(list_.names[topic]);
    }
    for (auto& [type, topics] : by_type) {
      const auto is_of_px4_fleet = [](const std::string& topic) { return topic.rfind("/px4_", 0) == 0; };
      if (std::any_of(topics.begin(), topics.end(), is_of_px4_fleet))
        std::transform(topics.begin(), topics.end(), topics.begin(), with_px4_namespace);
      for (const TopicFamily& family : find_families(topics)) {
        if (family.names() > robots_in(kind_)) continue;
        const std::string pattern = family.pattern(pattern_fields(kind_));
        std::string trouble;
        (matching(pattern, trouble).empty() ? unsure : sure).push_back(pattern);
      }
    }
  }

  std::string topic_flag(const std::string& pattern) const {
    return (kind_ == SampleKind::range ? "--range-topic " : "--pose-topic ") + shell_word(pattern);
  }

  /// The topics, and the command for each candidate.
  std::string advice(const std::vector<std::string>& sure, const std::vector<std::string>& unsure) const {
    constexpr std::size_t most_listed = 200;
    std::vector<std::string> lines;
    for (std::size_t i = 0; i < list_.names.size(); ++i)
      lines.push_back(printable(list_.names[i] + "  " + list_.types[i]));
    std::sort(lines.begin(), lines.end(), natural_less);
    lines.erase(std::unique(lines.begin(), lines.end()), lines.end());
    std::string text = lines.empty() ? "It has no topics." : "Its topics are:";
    for (std::size_t i = 0; i < std::min(lines.size(), most_listed); ++i) text += "\n  " + lines[i];
    if (lines.size() > most_listed) text += "\n  and " + std::to_string(lines.size() - most_listed) + " more";
    if (lines.empty()) return text;
    const bool ranges = kind_ == SampleKind::range;
    const std::string start = "\n  rangeguard-replay " + list_.command + " ";
    text += "\nAdapt this command:";
    for (const std::string& pattern : sure) text += start + topic_flag(pattern);
    for (const std::string& pattern : unsure) {
      text += start + topic_flag(pattern) + " " + options_.flag() +
              (ranges ? " 'from=:NAME,to=FIELD'" : " robot=:NAME");
    }
    if (sure.empty() && unsure.empty()) {
      text += start + topic_flag(ranges ? "/TOPIC/{from}" : "/TOPIC/{robot}") + " " + options_.flag() +
              (ranges ? " 'to=FIELD,range=FIELD'" : " 'x=FIELD,y=FIELD,z=FIELD'") +
              "\nA type that the bag does not define needs --messages DIR.";
    }
    return text;
  }

  std::vector<ChosenTopic> run(bool needed) {
    const bool given = !given_pattern(flags_, kind_).empty();
    const std::string& text = kind_ == SampleKind::range ? flags_.topics.range : flags_.topics.pose;
    std::string trouble;
    std::vector<ChosenTopic> chosen = matching(text, trouble);
    if (chosen.empty() && !trouble.empty() && (given || needed)) throw std::runtime_error(trouble);
    if (chosen.empty()) {
      std::vector<std::string> sure, unsure;
      find_candidates(sure, unsure);
      // One topic of many positions may be a list of anchors, beside a single robot's own topic.
      const bool is_clear = sure.size() == 1 && (kind_ == SampleKind::range || unsure.empty() ||
                                                 sure[0].find('{') != std::string::npos);
      if (!given && is_clear) {
        chosen = matching(sure[0], trouble);
        inputs_.choices.push_back("Chose " + topic_flag(sure[0]) + ": " + counted(chosen.size(), "topic") +
                                  ".");
      } else if (given || needed || !sure.empty()) {
        const std::string cause = given || sure.empty()
                                      ? topic_flag(text) + " matches no topic of " + plural(kind_) + " in "
                                      : "several kinds of topic may hold the " + plural(kind_) + " in ";
        throw std::runtime_error(cause + list_.source + ". " + advice(sure, unsure));
      } else {
        inputs_.choices.push_back("Found no topic of " + plural(kind_) + " in " + list_.source + ".");
      }
    }
    if (!trouble.empty()) inputs_.remarks.warn(trouble);
    if (!chosen.empty()) mention_bare_topics(chosen);
    return chosen;
  }

 private:
  /// Whether another topic has the name that this one would have under PX4's missing namespace.
  bool is_shadowed(std::size_t topic) const {
    const std::string full = with_px4_namespace(list_.names[topic]);
    return full != list_.names[topic] &&
           std::find(list_.names.begin(), list_.names.end(), full) != list_.names.end();
  }

  /// A robot that was started without a namespace has topics like the others', which no pattern matches.
  void mention_bare_topics(const std::vector<ChosenTopic>& chosen) {
    const std::string& model = list_.names[chosen.back().topic];
    const std::string bare = model.substr(std::min(model.find('/', 1), model.size()));
    for (std::size_t topic = 0; topic < list_.names.size(); ++topic) {
      const std::string& name = list_.names[topic];
      const bool is_like = name == bare && list_.types[topic] == list_.types[chosen.back().topic];
      if (!is_like && name == with_px4_namespace(name)) continue;
      const auto taken = std::find_if(chosen.begin(), chosen.end(),
                                      [&](const ChosenTopic& each) { return each.topic == topic; });
      if (taken == chosen.end() && is_like) {
        inputs_.remarks.warn(printable(name) + " is left out: it has no namespace to name its robot.");
      } else if (taken != chosen.end() && !taken->options.names[0].empty()) {
        inputs_.choices.push_back("Read " + printable(name) + " as " + printable(with_px4_namespace(name)) +
                                  ", since PX4's first vehicle has no namespace.");
      }
    }
  }

  std::string why_unusable(std::size_t topic, const MatchOptions& options) const {
    try {
      const Shape shape = list_.shape(topic);
      const Layout layout = find_layout(shape, options);
      return layout.usable() ? "" : explain(layout, shape, options);
    } catch (const std::runtime_error& cause) {
      return cause.what();
    }
  }

  const TopicList& list_;
  SampleKind kind_;
  const LogFlags& flags_;
  Inputs& inputs_;
  MatchOptions options_;
};

}  // namespace

std::vector<ChosenTopic> choose_topics(const TopicList& list, SampleKind kind, const LogFlags& flags,
                                       bool needed, Inputs& inputs) {
  return TopicChooser(list, kind, flags, inputs).run(needed);
}

std::string given_pattern(const LogFlags& flags, SampleKind kind) {
  const auto member = kind == SampleKind::range ? &TopicFlags::range : &TopicFlags::pose;
  return flags.topics.*member == TopicFlags().*member ? "" : flags.topics.*member;
}

std::vector<std::string> pattern_fields(SampleKind kind) {
  if (kind == SampleKind::position) return {"robot"};
  if (robots_in(kind) == 2) return {"from", "to"};
  return {};
}

}  // namespace rangeguard::tools
