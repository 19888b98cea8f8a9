#include "common/topic_pattern.hpp"

#include <algorithm>
#include <stdexcept>

#include "common/text.hpp"

namespace rangeguard::tools {
namespace {

bool take_prefix(std::string_view& text, std::string_view prefix) {
  if (text.substr(0, prefix.size()) != prefix) return false;
  text.remove_prefix(prefix.size());
  return true;
}

std::string take_until_brace(std::string_view& text) {
  std::string taken(text.substr(0, text.find_first_of("{}")));
  text.remove_prefix(taken.size());
  return taken;
}

}  // namespace

TopicPattern::TopicPattern(std::string_view pattern, const std::vector<std::string>& fields, bool each_once)
    : field_count_(fields.size()) {
  const auto refusal = [&] {
    std::string wanted;
    for (const std::string& field : fields) wanted += (wanted.empty() ? "{" : " and {") + field + "}";
    const std::string rule = each_once ? " must hold " + wanted + " once" : " may hold " + wanted;
    return std::invalid_argument((each_once ? "the topic pattern " : "the pattern ") + quote(pattern) + rule +
                                 ", with other text between names and nothing else in braces");
  };
  std::string_view rest = pattern;
  take_prefix(rest, "/");
  prefix_ = take_until_brace(rest);
  while (take_prefix(rest, "{")) {
    const auto found = std::find(fields.begin(), fields.end(), take_until_brace(rest));
    const auto field = static_cast<std::size_t>(found - fields.begin());
    const bool repeated =
        std::any_of(gaps_.begin(), gaps_.end(), [&](Gap& gap) { return gap.field == field; });
    const bool adjacent = !gaps_.empty() && gaps_.back().text_after.empty();
    if (found == fields.end() || (repeated && each_once) || adjacent || !take_prefix(rest, "}"))
      throw refusal();
    gaps_.push_back({field, take_until_brace(rest), repeated});
  }
  constexpr std::size_t most_gaps = 6;
  if (!rest.empty() || gaps_.size() > most_gaps || (each_once && gaps_.size() != fields.size()))
    throw refusal();
}

std::optional<std::vector<std::string>> TopicPattern::match(std::string_view topic) const {
  constexpr std::size_t longest_topic = 1024;  // four times what ROS 2 allows; it bounds the search
  take_prefix(topic, "/");
  std::vector<std::string> names(field_count_);
  if (topic.size() <= longest_topic && take_prefix(topic, prefix_) && match_from(0, topic, names))
    return names;
  return std::nullopt;
}

bool TopicPattern::match_from(std::size_t gap, std::string_view rest, std::vector<std::string>& names) const {
  if (gap == gaps_.size()) return rest.empty();
  for (std::size_t length = 1; length <= std::min(rest.size(), rest.find('/')); ++length) {
    std::string_view after = rest.substr(length);
    std::string& name = names[gaps_[gap].field];
    if (!take_prefix(after, gaps_[gap].text_after) || (gaps_[gap].repeated && name != rest.substr(0, length)))
      continue;
    name = rest.substr(0, length);
    if (match_from(gap + 1, after, names)) return true;
  }
  return false;
}

std::string TopicPattern::topic(const std::vector<std::string>& names) const {
  std::string out = "/" + prefix_;
  for (const Gap& gap : gaps_) out += names.at(gap.field) + gap.text_after;
  return out;
}

}  // namespace rangeguard::tools
