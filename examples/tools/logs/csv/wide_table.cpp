// PlotJuggler's export: "__time", then columns such as "/uav1/pose/pose/position/x". A row fills only the
// columns of the topics that have a message at its time.
#include <algorithm>
#include <map>

#include "common/text.hpp"
#include "common/topic_pattern.hpp"
#include "logs/bags/stamps.hpp"
#include "logs/csv/records.hpp"
#include "logs/readers.hpp"
#include "logs/topics/choice.hpp"

namespace rangeguard::tools {
namespace {

/// A title does not say where its topic ends. That is where the pattern matches, or else before "/header/".
std::vector<std::string> topics_in_columns(const std::vector<std::string>& columns,
                                           const TopicPattern& pattern) {
  std::vector<std::string> topics;
  for (const std::string& column : columns) {
    std::size_t end = column.find('/', 1);
    while (end != std::string::npos && !pattern.match(column.substr(0, end))) end = column.find('/', end + 1);
    if (end == std::string::npos) end = lower_case(column).find("/header/");
    if (end != std::string::npos) topics.push_back(column.substr(0, end));
  }
  std::sort(topics.begin(), topics.end());
  topics.erase(std::unique(topics.begin(), topics.end()), topics.end());
  return topics;
}

/// The header as one topic sees it: the other topics' columns have no name.
Shape shape_of_topic(const Header& header, const std::string& topic) {
  const std::vector<std::string>& columns = header.shape.fields;
  Shape shape = {"the topic", {}};
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const bool is_time = i == header.layout.dialect.recorded;
    if (!is_time && columns[i].compare(0, topic.size() + 1, topic + "/") != 0) continue;
    shape.fields.resize(i);
    std::string& field = shape.fields.emplace_back(columns[i].substr(is_time ? 0 : topic.size() + 1));
    std::replace(field.begin(), field.end(), '/', '.');
  }
  return shape;
}

struct WideTopic {
  Matcher matcher;
  std::vector<std::size_t> columns;
};

bool has_message(const WideTopic& topic, const std::vector<std::string_view>& cells) {
  const std::vector<std::size_t>& values = topic.matcher.layout()[Role::value_0]->fields;
  return std::any_of(values.begin(), values.end(),
                     [&](std::size_t column) { return !cells[column].empty(); });
}

/// PlotJuggler writes an id as "7.000000".
std::string_view without_zero_decimals(std::string_view name) {
  const std::size_t point = name.find_first_not_of("0123456789");
  const bool is_whole = point != std::string_view::npos && point > 0 && name[point] == '.' &&
                        name.find_first_not_of('0', point + 1) == std::string_view::npos;
  return is_whole ? name.substr(0, point) : name;
}

}  // namespace

bool add_wide_csv(const InputFile& file, const LogFlags& flags, Inputs& inputs) {
  if (file.kind != SampleKind::position && file.kind != SampleKind::range) return false;
  Records records(file.bytes, file.name, file.options, inputs.remarks);
  if (!records.header().is_wide()) return false;
  const std::vector<std::string>& columns = records.header().shape.fields;
  const bool ranges = file.kind == SampleKind::range;
  TopicList list = {file.name, (ranges ? "--ranges " : "--positions ") + shell_word(file.path), {}, {}, {}};
  list.names = topics_in_columns(
      columns,
      TopicPattern::with_any_of(ranges ? flags.topics.range : flags.topics.pose, pattern_fields(file.kind)));
  list.types.resize(list.names.size());
  list.shape = [&](std::size_t topic) { return shape_of_topic(records.header(), list.names[topic]); };
  std::vector<WideTopic> topics;
  for (const ChosenTopic& chosen : choose_topics(list, file.kind, flags, true, inputs)) {
    Matcher matcher(list.shape(chosen.topic), chosen.options);
    std::vector<std::size_t> used = columns_in(matcher.layout());
    topics.push_back({std::move(matcher), std::move(used)});
  }

  Spool spool(file.kind, file.name, inputs.remarks);
  StampSurvey stamps;
  const std::size_t time_column = records.header().layout.dialect.recorded.value_or(0);
  for (Row row; records.next();) {
    for (std::size_t i = 0; i < topics.size(); ++i) {
      if (!has_message(topics[i], records.cells())) continue;
      Matcher& matcher = topics[i].matcher;
      fill_row(records.cells(), topics[i].columns, row);
      if (!matcher.match(row)) records.reject(matcher.problem());
      const Spool::Origin origin = {records.line(),
                                    NumberReader().read(records.cells()[time_column]).value_or(no_number), i};
      for (NamedSample sample : matcher.samples()) {
        for (std::string_view& name : sample.robots) name = without_zero_decimals(name);
        stamps.add(sample, origin, matcher.layout());
        spool.add(sample, origin);
      }
    }
  }
  for (WideTopic& topic : topics) spool.pass_warnings(topic.matcher);
  inputs.tables.push_back(spool.table("line", stamps.settle(inputs.remarks)));
  return true;
}

}  // namespace rangeguard::tools
