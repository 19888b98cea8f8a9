#include "logs/ros/bag_files.hpp"

#include <algorithm>
#include <filesystem>
#include <stdexcept>

#include "common/robot_names.hpp"
#include "common/text.hpp"
#include "logs/bytes.hpp"
#include "logs/rows/units.hpp"
#include "logs/rows/values.hpp"

namespace rangeguard::tools {
namespace {

void require_sqlite(const std::string& file, const std::string& bag) {
  const std::string format = binary_format(open_bytes(file));
  if (format == "an SQLite database") return;
  if (format.empty())
    throw std::runtime_error(printable(file) + " is not a ROS 2 bag; CSV goes to --positions and --ranges");
  const std::string what =
      printable(file) + " is " + format + ", and only ROS 2 bags in sqlite3 storage can be read. ";
  if (format == "a ROS 1 bag") {
    throw std::runtime_error(what + "Convert it with:\n  pip install rosbags\n  rosbags-convert --src " +
                             shell_word(file) + " --dst converted --dst-storage sqlite3");
  }
  const bool convertible = format == "an MCAP bag" || format == "compressed with zstd";
  throw std::runtime_error(what + (convertible ? conversion_advice(bag) : ""));
}

}  // namespace

std::string conversion_advice(const std::string& path) {
  return "Convert it with:\n"
         "  echo 'output_bags: [{uri: converted, storage_id: sqlite3, all: true}]' > "
         "convert.yaml\n"
         "  ros2 bag convert -i " +
         shell_word(path) + " -o convert.yaml";
}

std::vector<std::string> find_bag_files(const std::string& path) {
  namespace fs = std::filesystem;
  fs::path folder = path;
  if (folder.filename() == "metadata.yaml") folder = fs::absolute(folder).parent_path();
  std::error_code error;
  if (!fs::is_directory(folder, error)) {
    require_sqlite(path, path);
    return {path};
  }
  std::vector<std::string> files;
  std::vector<std::string> others;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    const std::string extension = entry.path().extension().string();
    if (entry.path().filename().string()[0] == '.') continue;  // such as the ._ files that macOS leaves
    if (extension == ".db3") files.push_back(entry.path().string());
    if (is_among(extension, ".mcap .zstd .bag")) others.push_back(entry.path().string());
  }
  if (files.empty()) files = others;
  if (files.empty())
    throw std::runtime_error(printable(path) + " is not a ROS 2 bag: the folder has no .db3 file");
  std::sort(files.begin(), files.end(), natural_less);
  for (const std::string& file : files) require_sqlite(file, folder.string());
  return files;
}

}  // namespace rangeguard::tools
