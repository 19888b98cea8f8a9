#include "report/page.hpp"

#include <initializer_list>

namespace rangeguard::tools {

namespace {

std::string embedded_files(std::initializer_list<std::string_view> names) {
  std::string text;
  for (const std::string_view name : names) text.append(embedded_file(name)).push_back('\n');
  return text;
}

std::string html_text(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (c == '<' || c == '&') {
      escaped += c == '<' ? "&lt;" : "&amp;";
    } else {
      escaped += c;
    }
  }
  return escaped;
}

/// The library, less its last comment, which would send a browser's debugger looking for a source map.
std::string_view plotting_library() {
  const std::string_view script = embedded_file("dygraphs.js");
  return script.substr(0, script.rfind("//# sourceMappingURL"));
}

}  // namespace

std::string assemble_page(PageKind kind, std::string_view json) {
  const bool study = kind == PageKind::study;
  std::string page(embedded_file("frame.html"));
  const auto fill = [&page](std::string_view slot, std::string_view text) {
    page.replace(page.find(slot), slot.size(), text);
  };
  fill("{{style}}", embedded_file("style.css"));
  fill("{{body}}", embedded_file(study ? "study.html" : "report.html"));
  fill("{{licence}}", html_text(embedded_file("dygraphs.licence")));
  fill("{{script}}", embedded_files({"text.js", "plot.js"}) +
                         (study ? embedded_files({"stanford.js", "study.js"})
                                : embedded_files({"recording.js", "verdict.js", "integrity.js", "timeline.js",
                                                  "marks.js", "map.js", "tables.js", "report.js"})));
  fill("{{library}}", plotting_library());
  fill("{{data}}", json);  // last, so that a user's text is never taken for a slot
  return page;
}

}  // namespace rangeguard::tools
