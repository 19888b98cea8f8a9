#include <algorithm>

#include "logs/flight.hpp"
#include "logs/limits.hpp"
#include "logs/reading.hpp"
#include "logs/stream/merged.hpp"
#include "support/catch.hpp"

namespace rangeguard::tools {
namespace {

std::string shuffled_rows(const std::string& file) {
  std::vector<std::string> lines;
  std::istringstream in(file);
  for (std::string line; std::getline(in, line);) lines.push_back(line + "\n");
  std::shuffle(lines.begin() + 1, lines.end(), std::mt19937(2));
  std::string out;
  for (const std::string& line : lines) out += line;
  return out;
}

/// A table whose rows come from a function of their number.
Table made_up_table(SampleKind kind, std::uint64_t rows, const std::function<void(NamedSample&)>& fill) {
  struct Reader : TableReader {
    bool next(NamedSample& row) override {
      row.place = ++count;
      row.kind = kind;
      if (count <= rows) fill(row);
      return count <= rows;
    }
    SampleKind kind{};
    std::uint64_t count = 0, rows = 0;
    std::function<void(NamedSample&)> fill;
  };
  return {kind, "table", "line", [=](LogRemarks&) {
            auto reader = std::make_unique<Reader>();
            reader->kind = kind;
            reader->rows = rows;
            reader->fill = fill;
            return reader;
          }};
}

/// Whether each of robot a's positions, one every 0.1 s, counts as a fix.
std::string fixes_among(const std::vector<std::string>& points) {
  std::string file = "time,robot,x,y,z\n0,b,5,5,5\n";
  for (std::size_t i = 0; i < points.size(); ++i) file += std::to_string(i) + "e-1,a," + points[i] + "\n";
  std::string marks;
  for (const Sample& sample : read_csv(file).samples) {
    if (sample.robots[0] == 0) marks += std::isnan(sample.value[0]) ? "-" : "+";
  }
  return marks;
}

TEST_CASE("the order of rows changes nothing") {
  const Scratch scratch;
  const Reading ordered(Flight().write(scratch));
  REQUIRE(ordered.samples.size() == 120 * (8 + 28));
  CHECK(std::is_sorted(ordered.samples.begin(), ordered.samples.end(), [](const Sample& a, const Sample& b) {
    return std::tie(a.time, a.kind) < std::tie(b.time, b.kind);
  }));
  const Reading shuffled =
      read_csv(shuffled_rows(scratch.read("positions.csv")), shuffled_rows(scratch.read("ranges.csv")));
  CHECK(shuffled.text() == ordered.text());
}

TEST_CASE("rows are held back only as long as they can be late") {
  for (const int lateness : {0, 20}) {
    std::uint64_t rows_read = 0;
    const Table table = made_up_table(SampleKind::position, 5000, [&](NamedSample& row) {
      rows_read = row.place;
      row.time = static_cast<double>(row.place) - (row.place % 100 == 0 ? lateness : 0);
      row.robots[0] = "a";
    });
    const Census census = take_census({table}, 0);
    LogRemarks remarks;
    MergedTables stream(census, Options{}, remarks);
    std::uint64_t given = 0, most_held = 0;
    for (Sample sample; stream.next(sample);) most_held = std::max(most_held, rows_read - ++given);
    CHECK(given == 5000);
    CHECK(most_held <= static_cast<std::uint64_t>(lateness + 2));
  }
}

TEST_CASE("receivers' values for no fix are not positions") {
  CHECK(fixes_among({"3,4,1", "nan,nan,nan", "3,4,nan", "-9999,-9999,0", "3,4,99999", "1e38,0,0",
                     "2147483647,1,1", "1e6,1e6,0", "3,4,1"}) == "+-------+");
  CHECK(fixes_among({"0,0,0", "0,0,0", "3,4,1", "0,0,0", "0,0,7", "3,4,1"}) == "--+--+");
}

TEST_CASE("the origin and far places are positions") {
  CHECK(fixes_among({"0,0,0", "0,0,1", "0.1,0,1", "0,0,1"}) == "++++");
  CHECK(fixes_among({"0,0,0", "0,0,0"}) == "++");
  CHECK(fixes_among({"500000,9999000,0", "100000,0,0", "4157222.5,664789.3,4774952.1"}) == "+++");
}

TEST_CASE("a robot that jumps to the origin is there if its ranges say so") {
  const bool really_there = GENERATE(true, false);
  Flight flight;
  flight.radius = 0;
  const Point origin = really_there ? flight.place(0, 0) : Point{};
  flight.edit = on_positions([&](Sample& sample) {
    for (std::size_t axis = 0; axis < 3; ++axis) sample.value[axis] -= origin[axis];
    if (sample.robots[0] == 0) sample.value = sample.time >= 4 && sample.time < 8 ? Point{5, 0, 0} : Point{};
  });
  const Scratch scratch;
  // Each run of zeros is in doubt until the first ranges after it.
  CHECK(Reading(flight.write(scratch)).set_aside("no fix") == (really_there ? 2 : 80));
}

TEST_CASE("latitude and longitude become east, north and up") {
  const std::string file =
      "time,robot,Latitude,Longitude,Altitude\n0,a,45,179.9995,100\n0,b,45,179.9995,110\n0,c,45.001,179.9995,"
      "100\n"
      "0,d,45,-179.9995,100\n0,far,-30,20,0\n0,none,0,0,0\n0,stock,214.7483647,214.7483647,0\n";
#ifdef RANGEGUARD_HAS_GEOGRAPHICLIB
  const Reading reading = read_csv(file);
  const auto check_offset = [&](std::size_t robot, const Point& expected) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      CHECK(reading.samples[robot].value[axis] - reading.samples[0].value[axis] ==
            Approx(expected[axis]).margin(0.01));
    }
  };
  // On WGS 84 at 45 degrees, a degree is 111,132 m of latitude and 78,847 m of longitude.
  check_offset(1, {0, 0, 10});
  check_offset(2, {0, 111.132, 0});
  check_offset(3, {78.847, 0, 0});
  CHECK(reading.set_aside("no fix") == 2);
  CHECK(read_csv("time,robot,lat_e7,lon_e7\n0,a,450000000,70000000\n0,b,450010000,70000000\n")
            .samples[0]
            .value[1] == Approx(-111.132).margin(0.01));
  CHECK_THROWS_WITH(read_csv("time,robot,lat,lon\n0,a,450000000,70000000\n"), has_text("lat_e7"));
#else
  CHECK_THROWS_WITH(read_csv(file), has_text("libgeographiclib-dev"));
#endif
}

TEST_CASE("stray times are set aside, unless they are all that a robot has") {
  const std::string positions = "time,robot,x,y\n1715938200,a,1,1\n1715938200.1,b,4,5\n";
  for (const char* stray : {"0,a,1,1\n", "1e300,a,1,1\n"}) {
    const Reading rest = read_csv(positions + stray);
    CHECK(rest.text() == read_csv(positions).text());
    CHECK(rest.set_aside("days from the rest") == 1);
    CHECK_THAT(rest.warnings(), has_text("positions.csv, line 4"));
  }
  CHECK_THROWS_WITH(read_csv(positions + "0,c,1,1\n"), has_text("nothing of c"));
  CHECK_THROWS_WITH(read_csv(positions + "0,a,1,1\n1,a,1,1\n"),
                    has_text("from 0.0 s (line 4) to 1715938200.1 s (line 3)"));
  CHECK_THROWS_WITH(read_csv("time,robot,x,y\n1e300,a,1,1\n"),
                    has_text("line 2: the time 1e+300 s is beyond any clock"));
  const Reading reading =
      read_csv(positions, "time,from,to,range\n0,a,b,5\n1715938200.1,a,b,5\n1e300,a,b,5\n");
  CHECK(reading.samples.size() == 3);
  CHECK(reading.set_aside("position") == 2);
}

TEST_CASE("too many robots or links are refused") {
  std::vector<std::string> names;
  for (std::size_t i = 0; i <= limits::robots; ++i) names.push_back(std::to_string(i));
  const auto positions = [&](std::size_t count) {
    return made_up_table(SampleKind::position, count,
                         [&](NamedSample& row) { row.robots[0] = names[row.place - 1]; });
  };
  CHECK_THROWS_WITH(take_census({positions(names.size())}, 0),
                    has_text("line 100001: more than the limit of 100,000 robots"));
  const Table ranges = made_up_table(SampleKind::range, limits::links + 1, [&](NamedSample& row) {
    row.robots = {names[row.place % 2000], names[row.place / 2000]};
  });
  CHECK_THROWS_WITH(take_census({positions(2000), ranges}, 0), has_text("limit of 2,000,000 links"));
}

}  // namespace
}  // namespace rangeguard::tools
