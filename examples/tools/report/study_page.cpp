#include "report/study_page.hpp"

#include <array>
#include <ostream>

#include "report/json.hpp"
#include "report/page.hpp"

namespace rangeguard::tools {

namespace {

Json short_numbers(const std::vector<double>& values) {
  Json list = Json::array();
  for (const double value : values) list.push_back(to_digits(value, 4));
  return list;
}

Json figure_json(const Figure& figure) {
  constexpr std::array<const char*, 3> styles = {"line", "dashed", "rings"};
  Json json;
  json["title"] = figure.title;
  json["caption"] = figure.caption;
  json["xLabel"] = figure.x_label;
  json["yUnit"] = figure.y_unit;
  json["logX"] = figure.log_x;
  json["logY"] = figure.log_y;
  json["x"] = short_numbers(figure.x);
  json["curves"] = Json::array();
  for (const Curve& curve : figure.curves) {
    Json& entry = json["curves"].emplace_back();
    entry["name"] = curve.name;
    entry["colour"] = curve.colour;
    entry["style"] = styles.at(static_cast<std::size_t>(curve.style));
    entry["y"] = short_numbers(curve.y);
    if (!curve.spread.empty()) entry["spread"] = short_numbers(curve.spread);
  }
  return json;
}

}  // namespace

void write_study_page(std::ostream& out, const StudyPage& page) {
  Json json;
  json["headline"] = page.headline;
  json["detail"] = page.detail;
  json["figuresPerRow"] = page.figures_per_row;
  json["columns"] = page.table.columns;
  json["rows"] = page.table.rows;
  json["worst"] = {{"columns", page.worst.columns}, {"rows", page.worst.rows}};
  json["stanford"] = {{"least", page.stanford.least},
                      {"most", page.stanford.most},
                      {"counts", page.stanford.counts},
                      {"unbounded", page.stanford.unbounded}};
  json["figures"] = Json::array();
  for (const Figure& figure : page.figures) json["figures"].push_back(figure_json(figure));
  out << assemble_page(PageKind::study, script_safe(json));
}

}  // namespace rangeguard::tools
