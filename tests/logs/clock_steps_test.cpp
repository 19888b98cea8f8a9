#include <algorithm>

#include "logs/flight.hpp"
#include "logs/reading.hpp"
#include "support/catch.hpp"

namespace rangeguard::tools {
namespace {

using Rows = std::vector<std::string>;
using SampleEdit = std::function<void(Sample&)>;

/// Five robots for 20 s, whose rows of positions `reorder` may move in their file.
Reading read_stepped(
    const SampleEdit& edit, const std::function<void(Rows&)>& reorder = [](Rows&) {}) {
  Flight flight;
  flight.robots = 5;
  flight.seconds = 20;
  flight.edit = edit;
  const Scratch scratch;
  flight.write(scratch);
  std::istringstream in(scratch.read("positions.csv"));
  std::string file;
  std::getline(in, file);
  Rows rows;
  for (std::string row; std::getline(in, row);) rows.push_back(row);
  reorder(rows);
  for (const std::string& row : rows) file += "\n" + row;
  return read_csv(file + "\n", scratch.read("ranges.csv"));
}

const std::string& unstepped_text() {
  static const std::string text = read_stepped([](Sample&) {}).text();
  return text;
}

char robot_in(const std::string& row) {
  return row[row.find(',') + 1];
}

void group_by_robot(Rows& rows) {
  std::stable_sort(rows.begin(), rows.end(), [](auto& a, auto& b) { return robot_in(a) < robot_in(b); });
}

SampleEdit step_of_robot_2(double size, double until = 100) {
  return on_positions([=](Sample& sample) {
    if (sample.robots[0] == 2 && sample.time >= 10 && sample.time < until) sample.time += size;
  });
}

TEST_CASE("stamps that step in the order of a file are put back, and said to") {
  const double size = GENERATE(-1e9, -20.0, -2.0, 2.3, 3600.0);
  const Reading reading = read_stepped(step_of_robot_2(size));
  CHECK((reading.text() == unstepped_text()));
  CHECK_THAT(reading.warnings(), has_text("the stamps of 2 are " + time_text(std::abs(size)) +
                                          (size > 0 ? " s ahead" : " s behind") + " from 10.0 s") &&
                                     has_text("line 504"));
  const Reading brief_step = read_stepped(step_of_robot_2(size, 13));
  CHECK((brief_step.text() == unstepped_text()));
  CHECK_THAT(brief_step.warnings(), has_text("right again from 13.0 s"));
}

TEST_CASE("a step after a lost fix is measured against the other robots' rows") {
  const auto lose_three_seconds = [](Rows& rows) {
    const auto is_lost = [](const std::string& row) { return robot_in(row) == '2'; };
    rows.erase(std::remove_if(rows.begin() + 350, rows.begin() + 500, is_lost), rows.begin() + 500);
  };
  const Reading lost = read_stepped([](Sample&) {}, lose_three_seconds);
  CHECK(lost.warnings().empty());
  CHECK((read_stepped(step_of_robot_2(-8), lose_three_seconds).text() == lost.text()));
}

TEST_CASE("with no other robot's rows around, stamps that repeat a time are a step") {
  CHECK((read_stepped(step_of_robot_2(GENERATE(-4.0, -15.0)), group_by_robot).text() == unstepped_text()));
}

TEST_CASE("a clock that is set right in flight was wrong before") {
  const Reading reading = read_stepped(on_positions(
      [](Sample& sample) { sample.time += sample.robots[0] == 2 && sample.time < 10 ? 18 : 0; }));
  CHECK((reading.text() == unstepped_text()));
  CHECK_THAT(reading.warnings(), has_text("18.0 s ahead at first"));
}

TEST_CASE("ranges whose stamps step with their robot's are put back too") {
  const bool everyone = GENERATE(false, true);
  const auto step = [&](Sample& sample) {
    if ((everyone || sample.robots[0] == 2) && sample.time >= 10) sample.time -= 6;
  };
  CHECK((read_stepped(step).text() == unstepped_text()));
}

TEST_CASE("a step ahead is still named in a file that has been sorted") {
  const Reading sorted = read_stepped(step_of_robot_2(2.3), [](Rows& rows) {
    std::stable_sort(rows.begin(), rows.end(), [](auto& a, auto& b) { return std::stod(a) < std::stod(b); });
  });
  CHECK_THAT(sorted.warnings(), has_text("of 2 seem to be stamped 2.3 s ahead from about 10.0 s"));
}

TEST_CASE("rows that are only out of order are no step") {
  const std::vector<std::function<void(Rows&)>> orders = {
      group_by_robot,
      [](Rows& rows) { std::reverse(rows.begin(), rows.end()); },
      [](Rows& rows) { std::rotate(rows.begin(), rows.begin() + 400, rows.end()); },
      [](Rows& rows) { std::rotate(rows.begin() + 200, rows.begin() + 400, rows.begin() + 700); },
      [](Rows& rows) {
        for (auto row = rows.begin(); row != rows.end(); row += 100)
          std::shuffle(row, row + 100, std::mt19937(3));
      },
      [](Rows& rows) {  // a link that stalls for 4 s, and then delivers all
        std::stable_partition(rows.begin() + 300, rows.begin() + 500,
                              [](auto& row) { return robot_in(row) != '2'; });
      },
      [](Rows& rows) {  // four files of 5 s, joined in the wrong order
        std::swap_ranges(rows.begin(), rows.begin() + 250, rows.begin() + 500);
        std::rotate(rows.begin() + 250, rows.begin() + 750, rows.end());
      },
  };
  for (std::size_t i = 0; i < orders.size(); ++i) {
    INFO("order " << i);
    const Reading reading = read_stepped([](Sample&) {}, orders[i]);
    CHECK(reading.warnings().empty());
    CHECK((reading.text() == unstepped_text()));
  }
}

}  // namespace
}  // namespace rangeguard::tools
