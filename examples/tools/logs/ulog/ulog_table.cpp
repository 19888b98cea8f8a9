// Which of a ULog's topics give positions, attitudes and ranges, and on what clock.
#include <algorithm>
#include <cmath>
#include <set>

#include "common/text.hpp"
#include "logs/files/spool.hpp"
#include "logs/readers.hpp"
#include "logs/topics/choice.hpp"
#include "logs/ulog/file.hpp"

namespace rangeguard::tools {
namespace {

constexpr std::string_view receiver_topics = "vehicle_gps_position vehicle_gnss sensor_gps sensor_gnss";

/// NaN if the topic lacks it.
double logged_number(const UlogTopic& topic, const Row& row, std::string_view name) {
  const std::vector<std::string>& fields = topic.decoder->shape().fields;
  const auto field = std::find(fields.begin(), fields.end(), name);
  return field == fields.end() ? no_number
                               : number_in(row.cells[static_cast<std::size_t>(field - fields.begin())][0]);
}

/// What a first pass finds.
struct UlogSurvey {
  UlogSurvey(const InputFile& file, LogRemarks& remarks) {
    Row row;
    topics = read_ulog(file.bytes, file.name, remarks, [&](const UlogTopic& topic, std::string_view bytes) {
      if (topic.instance == 0) filled.insert(topic.name);
      if (boot_time || !is_among(topic.name, receiver_topics)) return;
      topic.decoder->decode(bytes, row);
      note_clock(topic, row);
    });
  }

  /// The first time that the receiver gives with a fix, since a spoofer may set later ones.
  void note_clock(const UlogTopic& topic, const Row& row) {
    const std::string prefix = topic.name == "vehicle_gnss" ? "receiver." : "";
    const auto number = [&](const char* field) { return logged_number(topic, row, prefix + field); };
    const double unix_time = number("time_utc_usec"), lead = number("timestamp_time_relative");
    if (!(unix_time > 0) || number("fix_type") < 2) return;
    boot_time = (unix_time - number("timestamp") - (std::isnan(lead) ? 0 : lead)) / 1e6;
  }

  std::vector<UlogTopic> topics;
  std::set<std::string> filled;
  std::optional<double> boot_time;  ///< s, in Unix time
};

std::string choose_ulog_topic(const InputFile& file, const LogFlags& flags, const UlogSurvey& survey) {
  const bool ranges = file.kind == SampleKind::range;
  std::vector<std::string> wanted = {"vehicle_global_position", "vehicle_gps_position", "vehicle_gnss",
                                     "sensor_gps", "sensor_gnss"};
  if (ranges) wanted = {"sensor_uwb"};
  // A pattern with names in it is meant for a bag or an export.
  const std::string given = flags.bag.empty() ? given_pattern(flags, file.kind) : "";
  if (!given.empty() && given.find('{') == std::string::npos)
    wanted = {given.substr(given[0] == '/' ? 1 : 0)};
  for (const std::string& name : wanted) {
    if (survey.filled.count(name) > 0) return name;
    for (const UlogTopic& topic : survey.topics) {
      if (topic.name == name && !topic.decoder) throw std::runtime_error(file.name + ": " + topic.trouble);
    }
  }
  constexpr std::size_t most_listed = 200;
  throw std::runtime_error(
      file.name + " has no message of " + listed(wanted) + ". Choose a topic with " +
      (ranges ? "--range-topic" : "--pose-topic") + ". It has " +
      (survey.filled.empty() ? "none" : listed({survey.filled.begin(), survey.filled.end()}, most_listed)));
}

/// Nothing if the attitude is not in the usual fields.
std::optional<Matcher> attitude_matcher(const Shape& shape, MatchOptions options) {
  options.subject = Subject::attitude;
  const auto is_of_position = [](const MatchOptions::Choice& choice) { return choice.role != "robot"; };
  options.choices.erase(std::remove_if(options.choices.begin(), options.choices.end(), is_of_position),
                        options.choices.end());
  Layout layout = find_layout(shape, options);
  return layout.usable() ? std::optional(Matcher(std::move(layout), options)) : std::nullopt;
}

}  // namespace

void add_ulog(const InputFile& file, const LogFlags& flags, Inputs& inputs) {
  if (file.kind != SampleKind::position && file.kind != SampleKind::range)
    throw std::runtime_error(file.name + " is a PX4 ULog file, which gives no " + plural(file.kind));
  const UlogSurvey survey(file, inputs.remarks);
  const std::string chosen = choose_ulog_topic(file, flags, survey);
  if (is_among(chosen, receiver_topics))
    inputs.choices.push_back(file.name + ": positions are from " + chosen + ".");
  if (!survey.boot_time)
    inputs.remarks.warn(file.name + " has no GPS time, so its times count from its own boot.");
  const bool has_attitude = file.kind == SampleKind::position && survey.filled.count("vehicle_attitude") > 0;

  MatchOptions options = file.options;
  options.needs_time = false;
  if (options.default_name.empty()) options.default_name = "1";
  Spool spool(file.kind, file.name, inputs.remarks);
  std::map<const UlogTopic*, std::optional<Matcher>> matchers;
  Row row;
  std::uint64_t count = 0;
  read_ulog(file.bytes, file.name, inputs.remarks, [&](const UlogTopic& topic, std::string_view bytes) {
    ++count;
    const bool is_chosen = topic.name == chosen;
    const bool is_other_instance = topic.instance > 0 && file.kind == SampleKind::position;
    if (is_other_instance || (!is_chosen && !(has_attitude && topic.name == "vehicle_attitude"))) return;
    const auto [entry, is_new] = matchers.try_emplace(&topic);
    std::optional<Matcher>& matcher = entry->second;
    if (is_new && is_chosen) matcher.emplace(topic.decoder->shape(), options);
    if (is_new && !is_chosen) matcher = attitude_matcher(topic.decoder->shape(), options);
    if (!matcher) return;
    topic.decoder->decode(bytes, row);
    const double time = logged_number(topic, row, "timestamp") / 1e6 + survey.boot_time.value_or(0);
    matcher->match(row, time);
    for (NamedSample sample : matcher->samples()) {
      if (matcher->layout().on_vehicle_clock) sample.time = time;
      // An older position has a yaw, which would take turns with the whole attitude.
      if (!(is_chosen && has_attitude && sample.kind == SampleKind::attitude))
        spool.add(sample, {count, time});
    }
    spool.pass_warnings(*matcher);
  });
  inputs.tables.push_back(spool.table("message"));
}

}  // namespace rangeguard::tools
