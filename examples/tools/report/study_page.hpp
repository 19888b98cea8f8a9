// A page of figures and a table, for the Monte Carlo studies.
#pragma once

#include <cstdint>
#include <iosfwd>
#include <string>
#include <vector>

namespace rangeguard::tools {

struct Curve {
  enum class Style : std::uint8_t { line, dashed, rings };

  std::string name;
  int colour = 0;  ///< a place in the page's palette
  Style style = Style::line;
  std::vector<double> y;       ///< one for each x of the figure
  std::vector<double> spread;  ///< half the height of a band about y; may be empty
};

struct Figure {
  std::string title;
  std::string caption;
  std::string x_label;
  bool log_x = false;
  bool log_y = false;
  std::vector<double> x;  ///< ascending
  std::vector<Curve> curves;
  std::string y_unit = "m";
};

struct PageTable {
  std::vector<std::string> columns;
  std::vector<std::vector<std::string>> rows;
};

/// Verdicts by stated bound and true error, both in alert limits, in equal steps of a log scale.
struct StanfordDiagram {
  double least = 0;
  double most = 0;
  std::vector<std::vector<std::uint64_t>> counts;  ///< by bound, then by error; empty for no diagram
  std::uint64_t unbounded = 0;                     ///< verdicts that state no bound
};

struct StudyPage {
  std::string headline;
  std::string detail;
  std::vector<Figure> figures;
  PageTable table;
  int figures_per_row = 2;
  StanfordDiagram stanford{};
  PageTable worst{};  ///< the trials that deserve a closer look, if any
};

/// One HTML file that opens offline.
void write_study_page(std::ostream& out, const StudyPage& page);

}  // namespace rangeguard::tools
