#include "logs/rows/layout.hpp"

#include <algorithm>

#include "common/text.hpp"
#include "logs/rows/titles.hpp"
#include "logs/rows/values.hpp"

namespace rangeguard::tools {
namespace {

/// One attempt, with values from the fields of `array`, or from outside any array if that is empty.
class LayoutSearch {
 public:
  LayoutSearch(const Shape& shape, const std::vector<Candidate>& candidates, const MatchOptions& options)
      : shape_(shape), candidates_(candidates), options_(options), dialect_(dialect_of(shape)) {}

  Layout run(bool geodetic, const std::string& array, bool use_default_name) {
    layout_ = {};
    layout_.dialect = dialect_;
    layout_.geodetic = geodetic;
    array_ = array;
    taken_.clear();
    const std::vector<RoleNames> roles = roles_of(options_.subject, geodetic, dialect_);
    for (const MatchOptions::Choice& choice : options_.choices) {
      const auto role = std::find_if(roles.begin(), roles.end(),
                                     [&](const RoleNames& names) { return names.name == choice.role; });
      if (role == roles.end()) layout_.missing.push_back(choice.role);
      if (role != roles.end()) choose(*role, choice.field);
    }
    for (std::size_t i = 0; i < options_.names.size(); ++i) preset(nth(Role::name_0, i), options_.names[i]);
    layout_.named_by_default = use_default_name && preset(Role::name_0, options_.default_name);
    if (const auto column = dialect_.recorded)
      layout_[Role::recorded] =
          Source{Source::Kind::field, shape_.fields[*column], {*column}, 0, Quantity::time};
    const bool time_is_chosen = layout_[Role::time].has_value();
    const bool axes_are_chosen = layout_[Role::value_0].has_value();
    for (const RoleNames& role : roles) {
      if (role.role == Role::origin_0 && axes_are_chosen) continue;  // the user knows what frame they are in
      if (!layout_[role.role] && !(role.role == Role::nanoseconds && time_is_chosen)) find(role);
      if (role.role == Role::name_0 && !layout_[role.role] && is_px4_range()) take(role, "mac");
      const bool excused = role.role == Role::time && (!options_.needs_time || layout_[Role::recorded]);
      if (!layout_[role.role] && !excused && is_needed(options_.subject, role.role))
        layout_.missing.emplace_back(role.name);
    }
    layout_.on_vehicle_clock = dialect_.px4_topic && !time_is_chosen;
    if (geodetic && layout_[Role::value_2]) layout_.datum = datum_of(*layout_[Role::value_2]);
    return layout_;
  }

 private:
  /// Whether nothing but its own radio's address can name the first end of a range.
  bool is_px4_range() const {
    return dialect_.autopilot && options_.subject == Subject::range && options_.default_name.empty();
  }

  HeightDatum datum_of(const Source& height) const {
    const std::string title = lower_case(height.title);
    if (title.find("ellipsoid") != std::string::npos) return HeightDatum::ellipsoid;
    if (title.find("msl") != std::string::npos || dialect_.autopilot) return HeightDatum::sea_level;
    const bool is_nav_sat_fix = layout_[Role::covariance_type].has_value();
    const bool is_geo_point = shape_.type.rfind("geographic_msgs/", 0) == 0;
    return is_nav_sat_fix || is_geo_point ? HeightDatum::ellipsoid : HeightDatum::unknown;
  }

  bool preset(Role role, const std::string& name) {
    if (layout_[role] || name.empty()) return false;
    layout_[role] = Source{Source::Kind::constant, name};
    return true;
  }

  void choose(const RoleNames& role, const std::string& path) {
    if (path[0] == ':' || path == "[]") {
      layout_[role.role] = Source{path == "[]" ? Source::Kind::element_number : Source::Kind::constant,
                                  path.substr(1),
                                  {},
                                  0,
                                  role.quantity};
      return;
    }
    if (path.find("[]") != path.rfind("[]")) layout_.doubt = quote(path) + " is an array within an array";
    if (take(role, path)) return;
    if (role.role == Role::time && take(role, path + ".sec")) {
      const RoleNames nanoseconds = {Role::nanoseconds, "", Quantity::none, {}};
      if (!take(nanoseconds, path + ".nanosec")) take(nanoseconds, path + ".nsec");
      return;
    }
    layout_[role.role] = Source{Source::Kind::field, path};
    layout_.missing.push_back(quote(path));
  }

  bool take(const RoleNames& role, std::string path) {
    const std::string_view prefix = dialect_.rostopic ? "field." : "";
    std::vector<std::size_t> fields = fields_at(shape_, path, prefix);
    const bool repeats = path.find("[]") != std::string::npos;
    const std::optional<std::size_t> element = fields.empty() ? take_element(path) : std::nullopt;
    if (element) fields = fields_at(shape_, path, prefix);
    if (fields.empty() || (element && shape_.fields[fields[0]] != path)) return false;
    const std::size_t within = path.rfind("].");
    assign(role, {path, "", Title(path.substr(within == std::string::npos ? 0 : within + 2)), fields});
    layout_[role.role]->kind = repeats ? Source::Kind::each_element : Source::Kind::field;
    layout_[role.role]->element = element.value_or(0);
    return true;
  }

  /// Lower is better. Within an array, the sender's name and the time may stand outside it.
  std::optional<std::size_t> rank(const RoleNames& role, const Candidate& candidate) const {
    const bool outside = candidate.array != array_;
    const bool is_sender = role.role == Role::name_0 && options_.subject == Subject::range;
    const bool may_be_outside = is_sender || role.role <= Role::recorded || role.role == Role::frame;
    if (outside && (!may_be_outside || candidate.repeats())) return std::nullopt;
    if (!outside && candidate.array.empty() && candidate.repeats() && options_.subject != Subject::range)
      return std::nullopt;
    if (std::find(taken_.begin(), taken_.end(), candidate.path) != taken_.end()) return std::nullopt;
    const std::string& name = candidate.title.name(role.quantity);
    for (std::size_t i = 0; i < role.titles.size(); ++i) {
      // An element's own "id" names the neighbour.
      if (is_sender && candidate.repeats() && i >= 2 && is_among(name, "id nodeid")) break;
      if (is_among(name, role.titles[i])) return 2 * i + (outside ? 1 : 0);
    }
    return std::nullopt;
  }

  void find(const RoleNames& role) {
    const Candidate* best = nullptr;
    const Candidate* rival = nullptr;
    std::size_t best_rank = 0;
    for (const Candidate& candidate : candidates_) {
      const std::optional<std::size_t> its_rank = rank(role, candidate);
      if (!its_rank || (best != nullptr && *its_rank > best_rank)) continue;
      rival = best != nullptr && *its_rank == best_rank ? &candidate : nullptr;
      if (rival == nullptr) best = &candidate;
      best_rank = *its_rank;
    }
    if (best == nullptr) return;
    std::string doubt;
    const std::string unit = best->title.unit(role.quantity);
    if (rival != nullptr) {
      doubt = "both " + quote(best->path) + " and " + quote(rival->path) + " could be the column '" +
              std::string(role.name) + "'; give that name to one of them alone";
      if (!options_.flag().empty()) doubt += ", or choose with " + options_.flag();
    } else if (role.quantity != Quantity::none && !unit.empty() && !find_unit(role.quantity, unit) &&
               !is_among(unit, "utc unix iso iso8601 wgs84 msl amsl ellipsoid")) {
      doubt = "the unit of " + quote(best->path) + " is not one of " + listed(unit_symbols(role.quantity));
    }
    if (!doubt.empty() && role.role > Role::value_2) {
      layout_.warnings.push_back(doubt + ". It is not used.");
      return;
    }
    if (layout_.doubt.empty()) layout_.doubt = doubt;
    assign(role, *best);
  }

  void assign(const RoleNames& role, const Candidate& candidate) {
    layout_[role.role] = Source{candidate.repeats() ? Source::Kind::each_element : Source::Kind::field,
                                candidate.path,
                                candidate.fields,
                                0,
                                role.quantity,
                                find_unit(role.quantity, candidate.title.unit(role.quantity)),
                                candidate.title.name(role.quantity) == "down"};
    if (role.role <= Role::value_2) taken_.push_back(candidate.path);
    ++layout_.found;
  }

  const Shape& shape_;
  const std::vector<Candidate>& candidates_;
  const MatchOptions& options_;
  Dialect dialect_;
  Layout layout_;
  std::string array_;
  std::vector<std::string> taken_;
};

/// The arrays of records in which to look for values, after looking outside them all.
std::vector<std::string> arrays_among(const std::vector<Candidate>& candidates) {
  constexpr std::size_t most = 16;
  std::vector<std::string> arrays = {""};
  for (const Candidate& candidate : candidates) {
    if (arrays.size() < most && std::find(arrays.begin(), arrays.end(), candidate.array) == arrays.end())
      arrays.push_back(candidate.array);
  }
  return arrays;
}

void note_unused_height(Layout& layout, const Shape& shape) {
  for (const std::string& field : shape.fields) {
    const auto has = [&](const char* part) { return lower_case(field).find(part) != std::string::npos; };
    if (has("alt_") || has("_alt") || has("altitude") || has("height") ||
        lower_case(field).substr(0, 2) == "z_") {
      layout.warnings.push_back("it is read as 2D. If " + quote(field) +
                                " is the height in a shared frame, name it z.");
      return;
    }
  }
}

}  // namespace

Layout find_layout(const Shape& shape, const MatchOptions& options) {
  const std::vector<Candidate> candidates = candidates_in(shape, dialect_of(shape).rostopic ? "field." : "");
  const bool is_place = options.subject == Subject::position || options.subject == Subject::anchor;
  LayoutSearch search(shape, candidates, options);
  std::optional<Layout> best;
  for (const bool use_default_name : {false, true}) {
    if (use_default_name && (options.default_name.empty() || best->found == 0)) break;
    for (const std::string& array : arrays_among(candidates)) {
      for (const bool geodetic : {false, true}) {
        if ((geodetic && !is_place) || (best && best->missing.empty())) break;
        Layout layout = search.run(geodetic, array, use_default_name);
        const bool closer = !best || layout.missing.size() < best->missing.size();
        if (use_default_name ? layout.missing.empty() : closer) best = std::move(layout);
      }
    }
  }
  if (best->usable() && options.subject == Subject::position && !(*best)[Role::value_2])
    note_unused_height(*best, shape);
  return *best;
}

}  // namespace rangeguard::tools
