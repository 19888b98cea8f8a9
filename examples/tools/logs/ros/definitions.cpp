#include "logs/ros/definitions.hpp"

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <filesystem>
#include <stdexcept>

#include "common/text.hpp"
#include "logs/files/bytes.hpp"
#include "logs/limits.hpp"
#include "logs/rows/binary.hpp"
#include "logs/rows/units.hpp"
#include "logs/rows/values.hpp"

namespace rangeguard::tools {
namespace {

constexpr std::string_view identifier_letters =
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_";

bool is_identifier(std::string_view word) {
  return !word.empty() && word.size() <= limits::name_bytes &&
         word.find_first_not_of(identifier_letters) == std::string_view::npos;
}

std::string full_type(std::string_view word, const std::string& within) {
  if (word == "Header") return "std_msgs/Header";
  if (word.find('/') != std::string_view::npos) return short_type_name(word);
  const bool built_in =
      integer_type(word) || is_among(word, "bool byte char float32 float64 string wstring time duration");
  return built_in ? std::string(word) : within.substr(0, within.find('/') + 1).append(word);
}

/// Reads "[]", "[3]" or "[<=3]".
bool read_array_mark(std::string_view mark, FieldDefinition& field) {
  field.is_array = true;
  if (mark.back() != ']') return false;
  if (mark == "[]" || mark.substr(0, 3) == "[<=") return true;
  const auto [end, error] = std::from_chars(mark.data() + 1, &mark.back(), field.length.emplace());
  return error == std::errc() && end == &mark.back();
}

std::optional<std::string> text_of_file(const std::filesystem::path& path) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) return std::nullopt;
  std::string text(limits::definition_bytes + 1, '\0');
  text.resize(open_bytes(path.string()).read(0, text.data(), text.size()));
  return text;
}

/// Whether the .msg files in a folder, or in its msg/, can be those of a package. A manifest settles it.
/// Without one the folder may be called anything, but must not pass a driver's Range off as the standard one.
bool may_be_package(const std::filesystem::path& folder, const std::string& package, bool is_standard) {
  std::error_code ignored;
  std::filesystem::path root = std::filesystem::weakly_canonical(folder, ignored);
  if (root.filename() == "msg") root = root.parent_path();
  if (root.filename() == package) return true;
  const std::optional<std::string> manifest = text_of_file(root / "package.xml");
  return manifest ? manifest->find("<name>" + package + "</name>") != std::string::npos : !is_standard;
}

/// A type's name comes from the input, so it must not lead out of the folder.
std::optional<std::string> text_in_folder(const std::filesystem::path& folder, std::string_view type) {
  const bool is_standard = standard_definition(type).has_value();
  const std::string package(take_item(type, '/'));
  if (!is_identifier(package) || !is_identifier(type)) return std::nullopt;
  const std::string file = std::string(type) + ".msg";
  if (auto text = text_of_file(folder / package / "msg" / file)) return text;
  if (!may_be_package(folder, package, is_standard)) return std::nullopt;
  if (auto text = text_of_file(folder / "msg" / file)) return text;
  return text_of_file(folder / file);
}

}  // namespace

std::string short_type_name(std::string_view type) {
  const std::size_t first = type.find_first_of("/:");
  if (first == std::string_view::npos) return std::string(type);
  std::string_view name = type.substr(type.find_last_of("/:") + 1);
  if (type.find("::dds_::") != std::string_view::npos && !name.empty() && name.back() == '_')
    name.remove_suffix(1);
  return std::string(type.substr(0, first)).append("/").append(name);
}

MessageDefinition parse_definition(std::string_view text, const std::string& type) {
  if (text.size() > limits::definition_bytes) {
    throw std::runtime_error("the definition of " + quote(type) + " is longer than the limit of " +
                             counted(limits::definition_bytes, "byte"));
  }
  if (text.substr(0, 3) == "\xEF\xBB\xBF") text.remove_prefix(3);
  MessageDefinition fields;
  while (!text.empty()) {
    std::string_view whole_line = take_item(text, '\n');
    const std::string_view line = trimmed(take_item(whole_line, '#'));
    if (line.empty()) continue;
    const std::string_view word = line.substr(0, line.find_first_of(" \t"));
    const std::string_view rest = trimmed(line.substr(word.size()));
    const std::string_view name = rest.substr(0, rest.find_first_of(" \t="));
    if (trimmed(rest.substr(name.size())).substr(0, 1) == "=") continue;  // a constant
    FieldDefinition& field = fields.emplace_back();
    field.type = full_type(word.substr(0, word.find_first_of("[<")), type);
    field.name = name;
    const std::size_t mark = word.find('[');
    if (!is_identifier(name) ||
        (mark != std::string_view::npos && !read_array_mark(word.substr(mark), field)))
      throw std::runtime_error("in the definition of " + quote(type) + ", " + quote(line) +
                               " is not a field");
  }
  return fields;
}

Definitions::Definitions(std::vector<std::string> folders) : folders_(std::move(folders)) {
  for (const std::string& folder : folders_) {
    std::error_code ignored;
    if (!std::filesystem::is_directory(folder, ignored))
      throw std::runtime_error("--messages " + quote(folder) + " is not a folder");
  }
}

Definitions Definitions::with_bundle(const std::string& type, std::string_view text) const {
  Definitions more = *this;
  if (text.empty()) return more;
  std::string* current = &more.bundled_[short_type_name(type)];
  while (!text.empty()) {
    const std::string_view line = trimmed(take_item(text, '\n'));
    if (line.substr(0, 4) == "MSG:") {
      current = &more.bundled_[short_type_name(trimmed(line.substr(4)))];
      current->clear();
    } else if (line.substr(0, 3) != "===") {
      current->append(line).append("\n");
    }
  }
  return more;
}

MessageDefinition Definitions::find(const std::string& type) const {
  const auto bundled = bundled_.find(type);
  if (bundled == bundled_.end() || prefers_folders_) {
    for (const std::string& folder : folders_) {
      if (const auto text = text_in_folder(folder, type)) return parse_definition(*text, type);
    }
  }
  if (bundled != bundled_.end()) return parse_definition(bundled->second, type);
  if (const auto text = standard_definition(type)) return parse_definition(*text, type);
  const char* workspaces = std::getenv("AMENT_PREFIX_PATH");
  for (std::string_view rest = workspaces != nullptr ? workspaces : ""; !rest.empty();) {
    const std::filesystem::path prefix = take_item(rest, ':');
    if (const auto text = text_in_folder(prefix / "share", type)) return parse_definition(*text, type);
  }
  std::string file = printable(type.substr(0, 2 * limits::name_bytes));
  file.insert(std::min(file.find('/'), file.size()), "/msg");
  throw std::runtime_error("there is no definition of " + quote(type) + ": pass --messages DIR, with DIR/" +
                           file + ".msg");
}

}  // namespace rangeguard::tools
