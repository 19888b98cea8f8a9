#include "logs/files/paths.hpp"

#include <glob.h>
#include <unistd.h>

#include <algorithm>
#include <stdexcept>

#include "common/robot_names.hpp"
#include "common/text.hpp"
#include "common/topic_pattern.hpp"

namespace rangeguard::tools {
namespace {

std::vector<std::string> files_like(const std::string& pattern) {
  std::string wildcard;
  for (std::size_t i = 0; i < pattern.size(); ++i) {
    if (std::string_view("*?[\\").find(pattern[i]) != std::string_view::npos) wildcard += '\\';
    wildcard += pattern[i] == '{' ? '*' : pattern[i];
    if (pattern[i] == '{') i = pattern.find('}', i);
  }
  glob_t found{};
  std::vector<std::string> paths;
  if (glob(wildcard.c_str(), GLOB_NOSORT, nullptr, &found) == 0)
    paths.assign(found.gl_pathv, found.gl_pathv + found.gl_pathc);
  globfree(&found);
  std::sort(paths.begin(), paths.end(), natural_less);
  return paths;
}

}  // namespace

std::vector<NamedPath> expand_path(const std::string& pattern, const std::vector<std::string>& fields) {
  if (fields.empty() || pattern.find('{') == std::string::npos || access(pattern.c_str(), F_OK) == 0)
    return {{pattern, {}}};
  const TopicPattern shape = TopicPattern::with_any_of(pattern, fields);
  std::vector<NamedPath> paths;
  for (const std::string& path : files_like(pattern)) {
    if (auto names = shape.match(path)) paths.push_back({path, std::move(*names)});
  }
  if (paths.empty()) throw std::runtime_error("no file matches " + quote(pattern));
  return paths;
}

}  // namespace rangeguard::tools
