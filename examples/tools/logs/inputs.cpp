#include "logs/inputs.hpp"

#include <algorithm>
#include <filesystem>

#include "common/text.hpp"
#include "logs/csv/csv_table.hpp"
#include "logs/files/formats.hpp"
#include "logs/files/paths.hpp"
#include "logs/readers.hpp"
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
  const Format format = kind_of(file.bytes).format;
  if (format == Format::ulog) {
    add_ulog(file, flags, inputs);
  } else if (format == Format::tlog) {
    add_tlog(file, inputs);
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

}  // namespace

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
  } catch (const std::runtime_error& refusal) {
    throw inputs.with_context(refusal);
  }
  std::stable_sort(inputs.tables.begin(), inputs.tables.end(),
                   [](const Table& a, const Table& b) { return a.kind < b.kind; });
  return inputs;
}

}  // namespace rangeguard::tools
