#include "logs/inputs.hpp"

#include <algorithm>
#include <filesystem>

#include "common/text.hpp"
#include "logs/csv/csv_table.hpp"
#include "logs/csv/records.hpp"
#include "logs/files/formats.hpp"
#include "logs/files/paths.hpp"
#include "logs/readers.hpp"
#include "logs/reconcile.hpp"
#include "logs/topics/choice.hpp"

namespace rangeguard::tools {
namespace {

/// In a path of measurements, {robot} is whose file it is: it names the first robot if no column does.
std::vector<std::string> path_fields(SampleKind kind) {
  std::vector<std::string> fields = pattern_fields(kind);
  if (is_measurement(kind)) fields.emplace_back("robot");
  return fields;
}

void add_file(const NamedPath& named, SampleKind kind, const LogFlags& flags, Inputs& inputs) {
  const bool piped = named.path == "-" || named.path.rfind("/dev/", 0) == 0;
  InputFile file = {open_bytes(named.path), named.path,
                    named.path == "-" ? "standard input" : printable(named.path), kind,
                    MatchOptions(subject_of(kind), flags)};
  file.options.needs_time = true;
  file.options.names = named.names;
  file.options.names.resize(pattern_fields(kind).size());
  if (!piped) file.options.default_name = std::filesystem::path(named.path).stem().string();
  if (named.names.size() > file.options.names.size() && !named.names.back().empty())
    file.options.default_name = named.names.back();
  inputs.files.push_back(named.path);
  const FileKind found = kind_of(file.bytes);
  const Format format =
      found.format == Format::nmea && has_csv_header(file.bytes, file.options) ? Format::text : found.format;
  if (gives_only_positions(format) && kind != SampleKind::position)
    throw std::runtime_error(file.name + " is " + found.words + ", which gives positions and no " +
                             plural(kind));
  if (format == Format::ulog) {
    add_ulog(file, flags, inputs);
  } else if (format == Format::tlog) {
    add_tlog(file, inputs);
  } else if (format == Format::dataflash) {
    add_ardupilot(file, flags, inputs);
  } else if (format == Format::nmea) {
    add_nmea(file, inputs);
  } else if (format == Format::rtklib) {
    add_rtklib(file, inputs);
  } else if (!add_wide_csv(file, flags, inputs)) {
    inputs.tables.push_back(csv_table(file.bytes, file.name, file.options));
  }
}

void add_inputs(const LogFlags& flags, bool whole, Inputs& inputs) {
  if (!flags.bag.empty()) add_bag(flags, whole, inputs);
  const auto add = [&](const std::vector<std::string>& patterns, SampleKind kind) {
    for (const std::string& pattern : patterns) {
      if (pattern.empty()) continue;
      for (const NamedPath& file : expand_path(pattern, path_fields(kind)))
        add_file(file, kind, flags, inputs);
    }
  };
  add(flags.positions, SampleKind::position);
  add(flags.ranges, SampleKind::range);
  add({flags.bearings}, SampleKind::bearing);
  add({flags.tdoa}, SampleKind::tdoa);
  add({flags.angles}, SampleKind::angle);
}

void reconcile(const LogFlags& flags, bool whole, Inputs& inputs) {
  reconcile_origins(inputs);
  reconcile_heights(flags.rig.geoid_height, whole && !flags.force, inputs);
  reconcile_radios(inputs);
  // Without a pattern, nothing says how much of "/robot3/pose" is the name.
  if (flags.positions.empty() && given_pattern(flags, SampleKind::position).empty() &&
      flags.rig.radios.empty())
    reconcile_numbers(inputs);
}

}  // namespace

std::string InputFile::given_robot() const {
  for (const MatchOptions::Choice& choice : options.choices) {
    if (choice.role == "robot" && choice.field[0] == ':') return choice.field.substr(1);
  }
  return options.names.empty() ? "" : options.names[0];
}

std::string InputFile::robot() const {
  const std::string given = given_robot();
  return !given.empty() ? given : options.default_name.empty() ? "1" : options.default_name;
}

std::runtime_error Inputs::with_context(const std::runtime_error& refusal) const {
  std::string text = refusal.what();
  for (const std::string& choice : choices) text += "\n" + choice;
  for (const std::string& warning : remarks.warnings) text += "\nWarning: " + warning;
  return std::runtime_error(text);
}

Inputs open_inputs(const LogFlags& flags, bool whole) {
  if (flags.empty() ||
      (whole && flags.bag.empty() && (flags.positions.empty() || !flags.has_measurement_files()))) {
    throw std::runtime_error(
        "give --positions with --ranges (or --bearings, --tdoa, --angles), or give --bag. Run with --help "
        "for the flags");
  }
  Inputs inputs;
  try {
    add_inputs(flags, whole, inputs);
    inputs.rig = read_rig(flags.rig, flags, inputs.remarks);
    reconcile(flags, whole, inputs);
  } catch (const std::runtime_error& refusal) {
    throw inputs.with_context(refusal);
  }
  std::stable_sort(inputs.tables.begin(), inputs.tables.end(),
                   [](const Table& a, const Table& b) { return a.kind < b.kind; });
  return inputs;
}

}  // namespace rangeguard::tools
