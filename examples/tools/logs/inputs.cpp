#include "logs/inputs.hpp"

#include <algorithm>
#include <filesystem>

#include "common/text.hpp"
#include "logs/csv/csv_table.hpp"
#include "logs/paths.hpp"
#include "logs/ros/bag_tables.hpp"

namespace rangeguard::tools {
namespace {

std::vector<std::string> names_in_paths(SampleKind kind) {
  if (kind == SampleKind::position) return {"robot"};
  if (robots_in(kind) == 2) return {"from", "to"};
  return {};
}

void add_file(const NamedPath& file, SampleKind kind, const LogFlags& flags, Inputs& inputs) {
  const bool piped = file.path == "-" || file.path.rfind("/dev/", 0) == 0;
  const std::string name = file.path == "-" ? "standard input" : printable(file.path);
  MatchOptions options(subject_of(kind), flags);
  options.needs_time = true;
  options.names = file.names;
  if (!piped) options.default_name = std::filesystem::path(file.path).stem().string();
  inputs.tables.push_back(csv_table(open_bytes(file.path), name, options));
  inputs.files.push_back(file.path);
}

}  // namespace

Inputs open_inputs(const LogFlags& flags, bool whole, LogRemarks& remarks) {
  if (flags.empty() ||
      (whole && flags.bag.empty() && (flags.positions.empty() || !flags.has_measurement_files()))) {
    throw std::runtime_error(
        "give --positions with --ranges (or --bearings, --tdoa, --angles), or give --bag. Run with --help "
        "for the flags");
  }
  Inputs inputs;
  if (!flags.bag.empty()) inputs.tables = bag_tables(flags, inputs.files, remarks);
  const auto add = [&](const std::vector<std::string>& patterns, SampleKind kind) {
    for (const std::string& pattern : patterns) {
      if (pattern.empty()) continue;
      for (const NamedPath& file : expand_path(pattern, names_in_paths(kind)))
        add_file(file, kind, flags, inputs);
    }
  };
  add(flags.positions, SampleKind::position);
  add(flags.ranges, SampleKind::range);
  add({flags.bearings}, SampleKind::bearing);
  add({flags.tdoa}, SampleKind::tdoa);
  add({flags.angles}, SampleKind::angle);
  std::stable_sort(inputs.tables.begin(), inputs.tables.end(),
                   [](const Table& a, const Table& b) { return a.kind < b.kind; });
  return inputs;
}

}  // namespace rangeguard::tools
