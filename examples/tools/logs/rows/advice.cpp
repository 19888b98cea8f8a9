// What a user is told when the fields' names do not give their roles.
#include <algorithm>

#include "common/text.hpp"
#include "logs/rows/layout.hpp"
#include "logs/rows/titles.hpp"
#include "logs/rows/values.hpp"

namespace rangeguard::tools {

std::string flag_to_adapt(const Layout& layout, const MatchOptions& options) {
  if (options.flag().empty()) return "";
  std::string map;
  for (const RoleNames& names : roles_of(options.subject, layout.geodetic, layout.dialect)) {
    const std::optional<Source>& source = layout[names.role];
    const bool wanted = is_needed(options.subject, names.role) || names.role == Role::value_2;
    const bool settled = names.role == Role::time ? source || !options.needs_time || layout[Role::recorded]
                                                  : source && source->kind == Source::Kind::constant;
    if (!wanted || settled) continue;
    map.append(map.empty() ? "" : ",").append(names.name).append("=");
    map += source && !source->fields.empty() ? source->title : "FIELD";
  }
  return options.flag() + " " + shell_word(map);
}

std::string explain(const Layout& layout, const Shape& shape, const MatchOptions& options) {
  std::vector<std::string> fields;
  for (std::string path : shape.fields) {
    if (path.find("[]") == std::string::npos) take_element(path);
    if (!path.empty() && std::find(fields.begin(), fields.end(), path) == fields.end())
      fields.push_back(path);
  }
  constexpr std::size_t most_listed = 100;
  return (layout.missing.empty() ? printable(shape.type) + ": " + layout.doubt
                                 : printable(shape.type) + " has no field for " + listed(layout.missing)) +
         ". Its fields are " + listed(fields, most_listed) +
         ". Give their roles, with :TEXT for a constant name, as in\n  " + flag_to_adapt(layout, options);
}

}  // namespace rangeguard::tools
