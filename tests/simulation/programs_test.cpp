// The two programs, as a user runs them.
#include <sys/wait.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <vector>

#include "simulation/paper_data.hpp"
#include "support/catch.hpp"

using namespace rangeguard::tools;

namespace {

using Rows = std::vector<std::vector<std::string>>;

std::string contents(const std::string& path) {
  std::ostringstream text;
  text << std::ifstream(path).rdbuf();
  return text.str();
}

std::string made(const std::string& name) {
  return contents(RANGEGUARD_SCRATCH_DIR "/run/" + name);
}

/// Runs shell commands in an empty folder, with the programs on the path. They leave "out" and "err" there.
int run_afresh(const std::string& commands) {
  const std::string line = "cd '" RANGEGUARD_SCRATCH_DIR
                           "' && rm -rf run && mkdir run && cd run && PATH='" RANGEGUARD_BIN_DIR
                           "':$PATH && (" +
                           commands + ") >out 2>err";
  const int status = std::system(line.c_str());
  return WEXITSTATUS(status);
}

/// The cells below the header.
Rows rows_of(const std::string& csv) {
  Rows rows;
  std::istringstream lines(csv.substr(csv.find('\n') + 1));
  for (std::string line; std::getline(lines, line);) {
    std::istringstream cells(line);
    rows.emplace_back();
    for (std::string cell; std::getline(cells, cell, ',');) rows.back().push_back(cell);
  }
  return rows;
}

}  // namespace

TEST_CASE("a seed fixes the logs, and more sensors leave the ranges as they were") {
  REQUIRE(run_afresh(
              "s='rangeguard-simulate seven --seconds 2'; $s --output a/b && $s --output all --all-sensors &&"
              " $s --output other --seed 2") == 0);
  CHECK(made("out").empty());
  CHECK(rows_of(made("a/b/positions.csv")).size() == 7 * 20);
  CHECK(rows_of(made("a/b/truth.csv")).size() == 7 * 20);
  CHECK(rows_of(made("a/b/ranges.csv")).size() == 42 * 20);
  CHECK(made("a/b/positions.csv") == made("all/positions.csv"));
  CHECK(made("a/b/ranges.csv") == made("all/ranges.csv"));
  CHECK(made("a/b/ranges.csv") != made("other/ranges.csv"));
  CHECK(made("a/b/tdoa.csv").empty());
  CHECK_THAT(made("all/bearings.csv"), has_text("time,from,to,x,y,z\n0.0,small1,small2,"));
  CHECK_THAT(made("all/tdoa.csv"),
             has_text("time,source,first,second,difference\n0.0,small1,small2,small3,"));
  CHECK_THAT(made("all/angles.csv"), has_text("time,at,first,second,angle\n0.0,small1,small2,small3,"));
}

TEST_CASE("bad usage exits 2 and names its cause") {
  const auto [command, cause] = GENERATE(table<const char*, const char*>({
      {"rangeguard-simulate nonsense --output x", "two-phase"},
      {"rangeguard-simulate paper", "--output"},
      {"rangeguard-simulate paper --output ''", "folder"},
      {"rangeguard-simulate paper --output x --seconds nan", "--seconds"},
      {"touch file && rangeguard-simulate paper --output file", "folder"},
      {"rangeguard-study static --trials 0", "--trials"},
      {"rangeguard-study static --scenario seven", "closed-loop"},
      {"rangeguard-study static --report missing/report.html", "missing/report.html"},
      {"rangeguard-study static --report same --output same", "same"},
  }));
  CAPTURE(command);
  CHECK(run_afresh(command) == 2);
  CHECK_THAT(made("err"), has_text(cause));
  CHECK(made("out").empty());
}

TEST_CASE("a study prints its rows and writes its plots") {
  REQUIRE(run_afresh("rangeguard-study two-phase --trials 1 --report paper.html --output paper.csv &&"
                     " rangeguard-study closed-loop --scenario seven --trials 1 --report loop.html") == 0);
  CHECK_THAT(made("paper.csv"),
             has_text("study,start,range_noise,rho,mean_error,published,ratio\ntwo-phase,warm,0.02,0.01,"));
  CHECK(rows_of(made("paper.csv")).size() == 24);
  for (const std::string title : {"Static attack: error against ", "Two-phase attack: error against "}) {
    CHECK(made("paper.html").find(title + "iteration") != std::string::npos);
    CHECK(made("paper.html").find(title + "ρ") != std::string::npos);
  }
  const Rows loop = rows_of(made("out"));
  REQUIRE(loop.size() == 3);
  CHECK(loop[2][1] == "correct");
  CHECK(std::stod(loop[2][3]) < std::stod(loop[0][3]) / 3);
  CHECK(made("loop.html").find("seven: closest approach") != std::string::npos);
}

TEST_CASE("the paper's figures in the project are the authors'") {
  const std::string folder = RANGEGUARD_SHARED_DIR "/data/paper-study/";
  SKIP_UNLESS(std::ifstream(folder + "published.csv").good(), "no " + folder);

  REQUIRE(run_afresh("for s in static two-phase; do rangeguard-study $s --trials 1 --output $s; done") == 0);
  Rows ours = rows_of(made("static"));
  for (const auto& row : rows_of(made("two-phase"))) ours.push_back(row);
  for (auto& row : ours) row = {row[0], row[1], row[2], row[3], row[5]};
  CHECK(ours == rows_of(contents(folder + "published.csv")));

  const Rows formation = rows_of(contents(folder + "formation.csv"));
  REQUIRE(formation.size() == paper::formation.size());
  for (std::size_t i = 0; i < formation.size(); ++i) {
    const auto number = [&](std::size_t column) { return std::stod(formation[i][column]); };
    CHECK(paper::formation[i].position == Point{number(1), number(2), number(3)});
    CHECK(paper::formation[i].offset == Point{number(4), number(5), number(6)});
    CHECK(paper::formation[i].phase == number(7));
  }
  Rows links;
  for (const auto& [from, to] : paper::links) links.push_back({std::to_string(from), std::to_string(to)});
  CHECK(links == rows_of(contents(folder + "links.csv")));
}

TEST_CASE("a flight of the field study is rerun by its seed, and its files replay") {
  REQUIRE(run_afresh("rangeguard-study field --kind team --trials 1 --seed 40 >many.csv && "
                     "rangeguard-study field --flight 51 --export logs >one.csv && cd logs && "
                     "rangeguard-replay $(cat arguments)") == 0);
  CHECK(made("one.csv") == made("many.csv"));
  CHECK(made("err").find("Flight 51, team: ") != std::string::npos);
  CHECK(rows_of(made("one.csv")).at(1).at(2) == std::to_string(rows_of(made("logs/truth.csv")).size()));
  CHECK(double(rows_of(made("out")).size()) > 0.99 * double(rows_of(made("logs/truth.csv")).size()));

  CHECK(run_afresh("rangeguard-study static --distributed") == 2);
  CHECK(made("err").find("--distributed is for the field study") != std::string::npos);
}
