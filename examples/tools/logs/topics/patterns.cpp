#include "logs/topics/patterns.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <set>

namespace rangeguard::tools {
namespace {

/// Fixed text and what may be a name, in turns, starting and ending with fixed text.
using Pieces = std::vector<std::string>;

Pieces split_at_numbers(const std::string& topic) {
  Pieces pieces = {""};
  for (const char letter : topic) {
    if ((letter >= '0' && letter <= '9') != (pieces.size() % 2 == 0)) pieces.emplace_back();
    pieces.back() += letter;
  }
  if (pieces.size() % 2 == 0) pieces.emplace_back();
  return pieces;
}

std::string first_namespace(const std::string& topic) {
  const std::size_t start = topic.substr(0, 1) == "/" ? 1 : 0;
  const std::size_t end = topic.find('/', start);
  return end == std::string::npos ? "" : topic.substr(start, end - start);
}

Pieces split_at_namespaces(const std::string& topic, const std::set<std::string>& namespaces) {
  Pieces pieces = {""};
  for (std::size_t start = 0; start <= topic.size();) {
    const std::size_t end = std::min(topic.find('/', start), topic.size());
    const std::string segment = topic.substr(start, end - start);
    if (!segment.empty() && namespaces.count(segment) > 0) {
      pieces.insert(pieces.end(), {segment, ""});
    } else {
      pieces.back() += segment;
    }
    if (end < topic.size()) pieces.back() += '/';
    start = end + 1;
  }
  return pieces;
}

std::vector<TopicFamily> group_topics(const std::vector<std::string>& topics,
                                      const std::function<Pieces(const std::string&)>& split) {
  std::map<Pieces, std::vector<std::string>> groups;
  for (const std::string& topic : topics) {
    Pieces fixed = split(topic);
    for (std::size_t i = 1; i < fixed.size(); i += 2) fixed[i].clear();
    groups[fixed].push_back(topic);
  }
  std::vector<TopicFamily> families;
  for (const auto& group : groups) {
    const std::vector<std::string>& members = group.second;
    const Pieces first = split(members.front());
    TopicFamily& family = families.emplace_back(TopicFamily{{first[0]}, members});
    for (std::size_t i = 1; i < first.size(); i += 2) {
      const auto differs = [&](const std::string& topic) { return split(topic)[i] != first[i]; };
      if (std::any_of(members.begin(), members.end(), differs)) {
        family.parts.push_back(first[i + 1]);
      } else {
        family.parts.back() += first[i] + first[i + 1];
      }
    }
  }
  return families;
}

}  // namespace

std::string TopicFamily::pattern(const std::vector<std::string>& fields) const {
  std::string text = parts[0];
  for (std::size_t i = 1; i < parts.size(); ++i)
    text += "{" + (i <= fields.size() ? fields[i - 1] : "") + "}" + parts[i];
  return text;
}

std::vector<TopicFamily> find_families(const std::vector<std::string>& topics) {
  std::set<std::string> namespaces;
  for (const std::string& topic : topics) namespaces.insert(first_namespace(topic));
  std::vector<TopicFamily> by_number = group_topics(topics, split_at_numbers);
  std::vector<TopicFamily> by_name =
      group_topics(topics, [&](const std::string& topic) { return split_at_namespaces(topic, namespaces); });
  return by_name.size() < by_number.size() ? by_name : by_number;
}

}  // namespace rangeguard::tools
