#include "logs/rows/field_flags.hpp"

#include <algorithm>
#include <stdexcept>

#include "common/text.hpp"
#include "logs/rows/roles.hpp"
#include "logs/rows/values.hpp"

namespace rangeguard::tools {
namespace {

std::vector<std::string> role_words(Subject subject) {
  std::vector<std::string> words;
  for (const bool geodetic : {false, true}) {
    for (const RoleNames& names : roles_of(subject, geodetic, {})) {
      if (std::find(words.begin(), words.end(), names.name) == words.end()) words.emplace_back(names.name);
    }
  }
  return words;
}

std::vector<MatchOptions::Choice> read_choices(std::string_view map, Subject subject,
                                               const std::string& flag) {
  std::vector<MatchOptions::Choice> choices;
  while (!map.empty()) {
    const std::string_view item = take_item(map, ',');
    const std::size_t equals = std::min(item.find('='), item.size());
    const std::string role(trimmed(item.substr(0, equals)));
    const std::string field(trimmed(item.substr(std::min(equals + 1, item.size()))));
    if (field.empty() || field == ":")
      throw std::invalid_argument(flag + ": " + quote(item) + " is not ROLE=FIELD or ROLE=:TEXT");
    const std::vector<std::string> words = role_words(subject);
    if (std::find(words.begin(), words.end(), role) == words.end()) {
      throw std::invalid_argument(flag + ": " + quote(role) + " is not a role; the roles are " +
                                  listed(words, words.size()));
    }
    if (std::any_of(choices.begin(), choices.end(), [&](const auto& other) { return other.role == role; }))
      throw std::invalid_argument(flag + " gives " + quote(role) + " twice");
    choices.push_back({role, field});
  }
  return choices;
}

}  // namespace

void add_field_flags(CommandLine& line, FieldFlags& flags) {
  line.option("--position-fields", flags.position_fields, "MAP",
              "Roles of fields whose names do not tell, as in robot=:rover,x=p.east,y=p.north");
  line.option("--range-fields", flags.range_fields, "MAP",
              "The same for ranges, as in from=id,to=nodes[].id,range=nodes[].dis");
  line.option("--messages", flags.messages, "DIR", "Message definitions, as DIR/package/msg/Name.msg");
  const auto add_unit = [&](const char* name, std::string& unit, Quantity quantity, const std::string& what) {
    std::string choices;
    for (const std::string& symbol : unit_symbols(quantity)) choices += " " + symbol;
    line.option(name, unit, "UNIT", "Unit of " + what + ":" + choices).one_of(unit_symbols(quantity));
  };
  add_unit("--time-unit", flags.time_unit, Quantity::time, "times in CSV");
  add_unit("--position-unit", flags.position_unit, Quantity::length, "positions");
  add_unit("--range-unit", flags.range_unit, Quantity::length, "ranges and differences");
  add_unit("--angle-unit", flags.angle_unit, Quantity::angle, "angles");
}

MatchOptions::MatchOptions(Subject of, const FieldFlags& flags)
    : subject(of), time_unit(find_unit(Quantity::time, flags.time_unit)) {
  if (of == Subject::position) choices = read_choices(flags.position_fields, of, flag());
  if (of == Subject::range) choices = read_choices(flags.range_fields, of, flag());
  if (of == Subject::angle) angle_unit = find_unit(Quantity::angle, flags.angle_unit);
  const bool is_place = of == Subject::position || of == Subject::anchor || of == Subject::radio;
  length_unit = find_unit(Quantity::length, is_place ? flags.position_unit : flags.range_unit);
}

std::string MatchOptions::flag() const {
  if (subject == Subject::position) return "--position-fields";
  return subject == Subject::range ? "--range-fields" : "";
}

}  // namespace rangeguard::tools
