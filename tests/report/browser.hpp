// Opens pages in headless Chromium, with name look-ups off, and asks them what they show.
#pragma once

#include <unistd.h>

#include <cstdlib>
#include <fstream>
#include <sstream>

#include "made_up_run.hpp"
#include "report/json.hpp"
#include "support/catch.hpp"

namespace rangeguard::tools {

inline constexpr std::string_view chromium = RANGEGUARD_CHROMIUM;
inline constexpr bool has_plots = RANGEGUARD_HAS_PLOTS != 0;

inline std::string file_text(const std::string& path) {
  std::ostringstream text;
  text << std::ifstream(path).rdbuf();
  return text.str();
}

/// Runs `before` ahead of the page's scripts and `steps` after them. Returns what they put in `seen`.
inline Json browse(std::string page, const std::string& steps, const std::string& before = "") {
  const std::string folder = RANGEGUARD_SCRATCH_DIR;
  page.insert(page.find("<title>"), "<script>" + file_text(RANGEGUARD_SOURCE_DIR "/tests/report/probe.js") +
                                        before + "probe(async () => {" + steps + "});</script>");
  std::ofstream(folder + "/page.html") << page;
  const std::string command =
      "cd '" + folder + "' && timeout 120 '" + std::string(chromium) + "'" +
      (geteuid() == 0 ? " --no-sandbox" : "") +
      " --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
      " --disable-component-update --disable-sync '--host-resolver-rules=MAP * ~NOTFOUND'"
      " --user-data-dir=profile --window-size=1400,1000 --virtual-time-budget=20000"
      " --dump-dom \"file://$PWD/page.html\" >dom.html 2>chromium.log";
  const int status = std::system(command.c_str());
  INFO(file_text(folder + "/chromium.log"));
  REQUIRE(status == 0);
  const std::string dom = file_text(folder + "/dom.html");
  const std::size_t start = dom.rfind("<samp>");
  REQUIRE(start != std::string::npos);
  Json seen = Json::parse(dom.substr(start + 6, dom.rfind("</samp>") - start - 6));
  CHECK(seen["errors"].dump() == "[]");
  CHECK(seen["fetched"].dump() == "[]");
  return seen;
}

inline std::string page_of(const Recorder& recorder, const ReportText& text = {}) {
  std::ostringstream page;
  recorder.write_page(page, text);
  return page.str();
}

inline std::string words(const Json& seen, const char* key) {
  return seen.at(key).get<std::string>();
}

}  // namespace rangeguard::tools
