#include "logs/export.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <filesystem>
#include <list>
#include <map>
#include <ostream>

#include "common/output_file.hpp"
#include "common/text.hpp"
#include "logs/inputs.hpp"
#include "logs/limits.hpp"
#include "logs/rows/roles.hpp"
#include "logs/stream/clock_steps.hpp"
#include "logs/stream/fixes.hpp"

namespace rangeguard::tools {
namespace {

void append_cell(std::string& row, double value) {
  constexpr int decimals = 10;  // a hundredth of a millimetre, in degrees
  row += ',';
  if (std::isnan(value)) return;
  append_fixed(row, value, decimals);
  while (row.back() == '0') row.pop_back();
  if (row.back() == '.') row.pop_back();
}

const char* why_left_out(const NamedSample& sample) {
  if (!has_time_and_names(sample)) return "no time or no robot name";
  if (sample.kind == SampleKind::position)
    return is_no_fix(sample.value, sample.geodetic) ? "no fix" : nullptr;
  if (!std::isfinite(sample.value[0])) return "no reading: empty, NaN or infinite";
  return sample.kind == SampleKind::range ? failed_range_cause(sample.value[0]) : nullptr;
}

/// All the tables of one kind, as one file with the columns that they fill.
class KindExport {
 public:
  KindExport(Inputs& inputs, SampleKind kind, double time_offset)
      : inputs_(inputs), kind_(kind), time_offset_(is_measurement(kind) ? time_offset : 0) {
    LogRemarks unheard;
    for_each_sample(unheard, [&](const NamedSample& sample) {
      has_attitude_ = has_attitude_ || sample.kind == SampleKind::attitude;
      if (sample.kind != kind || why_left_out(sample) != nullptr) return;
      if (rows_++ > 0 && sample.geodetic != geodetic_)
        throw std::runtime_error("some positions are in latitude and longitude and some in x and y");
      geodetic_ = sample.geodetic;
      has_delay_ = has_delay_ || sample.delay > 0;
      has_height_ = has_height_ || std::isfinite(sample.value[2]);
      has_accuracy_ = has_accuracy_ || sample.accuracy.horizontal > 0 ||
                      (sample.accuracy.vertical > 0 && std::isfinite(sample.value[2]));
    });
  }

  std::uint64_t rows() const { return rows_; }

  void write(OutputFile& file) {
    std::string header = geodetic_ ? "time,robot,lat,lon" : plain_header(subject_of(kind_));
    header = header.substr(0, header.find('['));
    if (has_height_) header += geodetic_ ? ",alt" : ",z";
    if (has_accuracy_) header += has_height_ ? ",sigma,vertical_sigma" : ",sigma";
    if (has_delay_) header += ",link_delay";
    file.stream() << header << (has_attitude_ ? ",qx,qy,qz,qw\n" : "\n");
    for_each_sample(inputs_.remarks, [&](const NamedSample& sample) {
      if (sample.kind == SampleKind::attitude) {
        if (attitudes_.size() < limits::robots)
          attitudes_[std::string(sample.robots[0])] = {sample.time, sample.attitude};
      } else if (const char* cause = why_left_out(sample)) {
        ++inputs_.remarks.set_aside[cause];
      } else {
        file.stream() << row_of(sample);
      }
    });
    file.stream().flush();
    file.check();
  }

 private:
  template <class Visit>
  void for_each_sample(LogRemarks& remarks, Visit visit) {
    for (const Table& table : inputs_.tables) {
      if (table.kind != kind_) continue;
      const auto reader = table.open(remarks);
      for (NamedSample sample; reader->next(sample);) visit(sample);
    }
  }

  std::string row_of(const NamedSample& sample) const {
    std::string row = time_text(sample.time + sample.delay + time_offset_);
    for (std::size_t i = 0; i < robots_in(kind_); ++i) row.append(",").append(csv_cell(sample.robots[i]));
    const std::size_t values = !is_vector(kind_) ? 1 : has_height_ ? 3 : 2;
    for (std::size_t i = 0; i < values; ++i) append_cell(row, sample.value[i]);
    if (has_accuracy_) append_cell(row, sample.accuracy.horizontal);
    if (has_accuracy_ && has_height_) append_cell(row, sample.accuracy.vertical);
    if (has_delay_) append_cell(row, sample.delay);
    if (!has_attitude_) return row + '\n';
    constexpr double oldest_attitude = 0.5;  // s; an autopilot logs it apart from the position
    const auto latest = attitudes_.find(sample.robots[0]);
    if (latest == attitudes_.end() || std::abs(sample.time - latest->second.first) > oldest_attitude)
      return row + ",,,,\n";
    for (const std::size_t part : {1U, 2U, 3U, 0U}) append_cell(row, latest->second.second[part]);
    return row + '\n';
  }

  Inputs& inputs_;
  SampleKind kind_;
  double time_offset_;
  std::uint64_t rows_ = 0;
  bool geodetic_ = false, has_height_ = false, has_accuracy_ = false, has_attitude_ = false,
       has_delay_ = false;
  std::map<std::string, std::pair<double, Rotation>, std::less<>> attitudes_;
};

}  // namespace

void export_log(const LogFlags& flags, const std::string& folder, std::ostream& summary) {
  constexpr std::array<const char*, 5> file_names = {"positions.csv", "ranges.csv", "bearings.csv",
                                                     "tdoa.csv", "angles.csv"};
  Inputs inputs = open_inputs(flags, false);
  for (Table& table : inputs.tables) {
    if (!is_measurement(table.kind)) table = on_one_clock(table, {}, flags.clock_offsets_by_robot());
  }
  std::string text;
  for (const std::string& choice : inputs.choices) text += choice + '\n';
  std::list<OutputFile> files;
  for (std::size_t i = 0; i < file_names.size(); ++i) {
    const auto kind = static_cast<SampleKind>(i);
    const auto is_of_kind = [&](const Table& table) { return table.kind == kind; };
    if (std::none_of(inputs.tables.begin(), inputs.tables.end(), is_of_kind)) continue;
    KindExport table(inputs, kind, flags.time_offset);
    const std::string path = (std::filesystem::path(folder) / file_names[i]).string();
    refuse_to_overwrite(path, inputs.files);
    std::error_code error;
    std::filesystem::create_directories(folder, error);
    if (error) throw std::runtime_error("cannot create " + printable(folder) + ": " + error.message());
    table.write(files.emplace_back(path));
    text += "Wrote " + counted(table.rows(), "row") + " to " + printable(path) + ".\n";
  }
  for (OutputFile& file : files) file.commit();
  for (const auto& [cause, count] : inputs.remarks.set_aside)
    text += "Left out " + counted(count, "sample") + ": " + cause + ".\n";
  for (const std::string& warning : inputs.remarks.warnings) text += "Warning: " + warning + '\n';
  summary << text;
}

}  // namespace rangeguard::tools
