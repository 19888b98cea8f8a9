#include "logs/bags/bag_files.hpp"

#include <algorithm>
#include <filesystem>
#include <set>
#include <stdexcept>

#include "common/robot_names.hpp"
#include "common/text.hpp"
#include "logs/csv/lines.hpp"
#include "logs/limits.hpp"
#include "logs/rows/units.hpp"
#include "logs/rows/values.hpp"

namespace rangeguard::tools {
namespace {

namespace fs = std::filesystem;

/// The names under `relative_file_paths`, which is all that is wanted of a file that may itself be cut short.
std::vector<std::string> listed_splits(const fs::path& metadata) {
  constexpr std::string_view key = "relative_file_paths:";
  std::vector<std::string> names;
  const auto add = [&](std::string_view item) {
    item = trimmed(item);
    if (item.size() > 1 && (item[0] == '"' || item[0] == '\'')) item = item.substr(1, item.size() - 2);
    if (!item.empty()) names.push_back(fs::path(item).filename().string());  // Foxy puts the folder first
  };
  Lines lines(open_bytes(metadata.string()), printable(metadata.string()));
  bool inside = false;
  for (std::string_view line; names.size() < limits::topics && lines.next(line);) {
    line = trimmed(line);
    if (inside && line.substr(0, 2) != "- ") break;
    if (inside) add(line.substr(2));
    if (line.substr(0, key.size()) != key) continue;
    inside = true;
    take_item(line, '[');
    for (line = line.substr(0, line.rfind(']')); !line.empty();) add(take_item(line, ','));
  }
  return names;
}

/// The name of the file that this one is a second copy of, as `ros2 bag play` and `rosbag reindex` leave
/// them.
std::string original_of(const fs::path& name) {
  if (is_among(name.extension().string(), ".zstd .zst")) return name.stem().string();
  if (name.stem().extension() == ".orig") return name.stem().stem().string() + name.extension().string();
  return "";
}

}  // namespace

std::vector<std::string> find_bag_files(const std::string& path, LogRemarks& remarks) {
  fs::path folder = path;
  if (folder.filename() == "metadata.yaml") folder = folder.has_parent_path() ? folder.parent_path() : ".";
  std::error_code error;
  if (!fs::is_directory(folder, error)) return {path};
  std::set<std::string> names;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    const std::string name = entry.path().filename().string();
    // Such as the ._ files that macOS leaves are hidden.
    if (name[0] != '.' && is_among(entry.path().extension().string(), ".db3 .mcap .bag .active .zstd .zst"))
      names.insert(name);
  }
  if (const fs::path metadata = folder / "metadata.yaml"; fs::is_regular_file(metadata, error)) {
    std::vector<std::string> missing;
    for (const std::string& name : listed_splits(metadata)) {
      if (fs::is_regular_file(folder / name, error)) names.insert(name);
      if (names.count(name) + names.count(name + ".zstd") + names.count(original_of(name)) == 0)
        missing.push_back(name);
    }
    if (!missing.empty()) {
      remarks.warn(
          printable(metadata.string()) +
          " lists files that are missing, so part of the flight is not judged: " + listed(missing, 20) + ".");
    }
  }
  std::vector<std::string> files;
  for (const std::string& name : names) {
    const std::string file = (folder / name).string();
    if (names.count(original_of(name)) == 0) {
      files.push_back(file);
    } else {
      remarks.warn(printable(file) + " is taken for a copy of " + printable(original_of(name)) +
                   ", and is not read.");
    }
  }
  if (files.empty())
    throw std::runtime_error(printable(path) + " is not a bag: the folder has no .mcap, .db3 or .bag file");
  std::sort(files.begin(), files.end(), natural_less);
  return files;
}

}  // namespace rangeguard::tools
