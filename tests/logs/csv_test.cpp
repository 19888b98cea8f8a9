#include <algorithm>
#include <cmath>

#include "logs/limits.hpp"
#include "logs/reading.hpp"
#include "logs/rows/values.hpp"
#include "support/catch.hpp"

namespace rangeguard::tools {
namespace {

const std::string clean_csv = "time,robot,x,y\n0.0,a,1.5,-2.25\n0.1,b,1200.5,4.0\n";
const std::string clean_text = "0.0 a 1.5 -2.25\n0.1 b 1200.5 4.0\n";

std::string widened(const std::string& ascii, std::size_t width, bool little_endian) {
  std::string wide;
  for (const char letter : ascii) {
    wide.append(width, '\0');
    wide[wide.size() - (little_endian ? width : 1)] = letter;
  }
  return wide;
}

TEST_CASE("CSV as people save it reads like the clean file") {
  const std::vector<std::string> files = {
      clean_csv,
      "\xEF\xBB\xBF" + clean_csv,
      "\xFF\xFE" + widened(clean_csv, 2, true),
      "\xFE\xFF" + widened(clean_csv, 2, false),
      widened(clean_csv, 2, true),
      widened(clean_csv, 4, false),
      "time,robot,x,y\r\n0.0,a,1.5,-2.25\r\n0.1,b,1200.5,4.0\r\n\x1A",
      "time,robot,x,y\r0.0,a,1.5,-2.25\r0.1,b,1200.5,4.0",
      "sep=;\ntime;robot;x;y\n0,0;a;1,5;-2,25\n0,1;b;1.200,5;4\n",
      "time\trobot\tx\ty\n0.0\ta\t1.5\t-2.25\n0.1\tb\t1,200.5\t4.0\n",
      "time  robot x y\n 0.0  a  1.5 -2.25\n 0.1  b  1200.5 4.0 \n",
      "time|robot|x|y\n0|a|+1.5|\u22122.25\n1e-1|b|1\u00a0200.5|4\n",
      "\"time\",\"robot\",\"x\",\"y\"\n\"0,0\",\"a\",\"1,5\",\"-2,25\"\n\"0,1\", \"b\" ,\"1200,5\",\"4\"\n",
      "Y, Robot ,X,TIME\n-2.25, a ,1.5,0.0\n4.0,b,1200.5,0.1\n",
      "timestamp,id,pos_x,pos_y\n0.0,a,1.5,-2.25\n0.1,b,1200.5,4.0\n",
      "#t,drone_id,east,north\n0.0,a,1.5,-2.25\n0.1,b,1200.5,4.0\n",
      ",id,time,robot,x,x_sigma,y,note\n0,7,0.0,a,1.5,9,-2.25,\"x, \"\"y\"\"\nz\"\n1,8,0.1,b,1200.5,9,4.0\n",
      "Flight 7: \"windy\n\nThe time and robot with its x and y in metres\n" + clean_csv,
      "time,robot,x,y\n\n# take-off\n0.0,a,1.5,-2.25,,\n,,,\n// landed\n0.1,b,1200.5,4.0\n\n",
      "time,robot,x,y\n0.1,b,1200.5,4.0\n0.0,a,1.5,-2.25\n",
      "time,robot,x,y\n0.0,a,1.5,-2.25\n\xEF\xBB\xBFrobot,time,y,x\nb,0.1,4.0,1200.5\n",
      "time,robot,x,y,z\n0.0,a,1.5,-2.25,\n0.1,b,1200.5,4.0,\n",
      "time [ms],robot,x_mm,Y (cm)\n0,a,1500,-225\n100,b,1200500,400\n",
      "timeNs,robot,x/m,y m\n0,a,1.5,-2.25\n100000000,b,1200.5,4.0\n",
      "time,robot,x,y\n[\u00b5s],,km,cm\n0,a,0.0015,-225\n100000,b,1.2005,400\n",
      "sec,nanosec,robot,x,y\n0,0,a,1.5,-2.25\n0,100000000,b,1200.5,4.0\n",
      "time,robot,x,y\n00:00:00,a,1.5,-2.25\n0:00:00.100,b,1200.5,4.0\n",
      clean_csv + std::string(5000, '\0'),
  };
  for (const std::string& file : files) {
    INFO(printable(file));
    const Reading reading = read_csv(file);
    CHECK(reading.text() == clean_text);
    CHECK(reading.set_aside() == 0);
  }
}

TEST_CASE("lines and characters may straddle the reader's buffer") {
  std::string file = "time,robot,x,y\r\n";
  for (int row = 0; row < 9000; ++row) file += std::to_string(row) + "e-2,a,1,2\r\n";
  const std::string expected = read_csv(file).text();
  CHECK(std::count(expected.begin(), expected.end(), '\n') == 9000);
  CHECK(read_csv(widened(file, 2, true)).text() == expected);
  for (std::size_t shift = 0; shift < 15; ++shift) {
    CHECK_THROWS_WITH(read_csv(std::string(shift, ' ') + file + "x,a,1,2\r\n"), has_text("line 9002:"));
  }
}

TEST_CASE("every way of writing one time gives that time") {
  for (const std::string time :
       {"1715938200.25", "1715938200250", "1715938200250000", "1715938200250000000",
        "2024-05-17T09:30:00.25Z", "2024-05-17 09:30:00.250000000", "\"2024-05-17T11:30:00,25+02:00\"",
        "2024-05-17T04:00:00.25-0530", "20240517T093000.25Z", "2024/05/17 09:30:00.25 UTC"}) {
    CHECK(read_csv("time,robot,x,y\n" + time + ",a,1,2\n").text() == "1715938200.25 a 1.0 2.0\n");
  }
  CHECK(read_clock_time("2024-02-29T00:00:00Z") == 1709164800.0);
  CHECK(read_clock_time("2100-03-01T00:00:00Z") == 4107542400.0);
  CHECK(read_clock_time("1969-12-31T23:59:59Z") == -1.0);
  for (const char* bad :
       {"2023-02-29T00:00:00Z", "2024-13-01T00:00:00", "2024-01-01T00:61:00", "2024-01-01", "10:00:00 PM"}) {
    CHECK_FALSE(read_clock_time(bad));
  }
}

TEST_CASE("flags give the units that headers leave out") {
  LogFlags flags;
  flags.time_unit = "ms";
  flags.position_unit = "cm";
  flags.range_unit = "ft";
  const std::string positions = "time,robot,x,y\n100,a,100,0\n100,b,404.8,0\n";
  const std::string expected = "0.1 a 1.0 0.0\n0.1 b 4.048 0.0\n0.1 a b 3.048\n";
  CHECK(read_csv(positions, "time,from,to,distance\n100,a,b,10\n", flags).text() == expected);
  const Reading overruled = read_csv(positions, "time [s],from,to,range_mm\n0.1,a,b,3048\n", flags);
  CHECK(overruled.text() == expected);
  CHECK_THAT(overruled.warnings(), has_text("the unit in 'range_mm' is used"));
}

TEST_CASE("bearings, differences and angles are read") {
  const Scratch scratch;
  LogFlags flags;
  flags.positions = {
      scratch.write("p.csv", "time,robot,east,north,down\n0,a,1,1,-1\n0,b,4,1,-1\n0,c,1,5,-1\n")};
  flags.bearings = scratch.write("b.csv", "time,from,to,x,y,z\n0,a,b,1,0,0\n");
  flags.tdoa = scratch.write("t.csv", "time,source,first,second,difference_cm\n0,a,b,c,-100\n");
  flags.angles = scratch.write("a.csv", "time,at,first,second,angle (\u00b0)\n0,a,b,c,90\n");
  CHECK(Reading(flags).text() ==
        "0.0 a 1.0 1.0 1.0\n0.0 b 4.0 1.0 1.0\n0.0 c 1.0 5.0 1.0\n"
        "0.0 a b 1.0 0.0 0.0\n0.0 a b c -1.0\n0.0 a b c 1.570796\n");
  flags.bearings = scratch.write("b.csv", "time,from,to,x,y\n0,a,b,1,0\n");
  CHECK_THROWS_WITH(Reading(flags), has_text("only one has a z"));
}

TEST_CASE("a last line cut anywhere is set aside, never misread") {
  std::string whole = "time,robot,x,y\n";
  for (int row = 0; row < 6; ++row) whole += "0." + std::to_string(row) + ",a,1.50,-12.25\n";
  const std::string last = "0.6,\"a\",1.50,-12.25";
  for (std::size_t length = 1; length < last.size(); ++length) {
    INFO(last.substr(0, length));
    const Reading reading = read_csv(whole + last.substr(0, length));
    CHECK(reading.set_aside() == 1);
    CHECK(std::count_if(reading.samples.begin(), reading.samples.end(),
                        [](const Sample& s) { return !std::isnan(s.value[0]); }) == 6);
  }
  CHECK(read_csv(whole + last).samples.size() == 7);
  CHECK(read_csv(whole + "End of log\n6 rows\n").samples.size() == 6);
  CHECK(read_csv(whole + "0.6,a" + std::string(9, '\0') + last + "\n").samples.size() == 7);
}

TEST_CASE("empty cells are set aside and counted") {
  const Reading reading =
      read_csv(clean_csv + ",a,1,2\n0.1,,1,2\n0.1,a,N/A,2\n", "time,from,to,range\n0.1,a,b,\n0.1,a,b,inf\n");
  CHECK(reading.set_aside("no time or no robot name") == 2);
  CHECK(reading.set_aside("no fix") == 1);
  CHECK(reading.set_aside("no reading") == 2);
}

TEST_CASE("a height under an unknown name is pointed out") {
  CHECK_THAT(read_csv("time,robot,x,y,rel_alt\n0,a,1,2,3\n").warnings(), has_text("2D. If 'rel_alt'"));
}

TEST_CASE("names in a legacy code page are converted, with a warning") {
  const Reading reading = read_csv("time,robot,x,y\n0,Zo\xEB,1,2\n0.1,Zoë,1,2\n");
  CHECK(reading.text() == "0.0 Zoë 1.0 2.0\n0.1 Zoë 1.0 2.0\n");
  CHECK_THAT(reading.warnings(), has_text("Windows-1252"));
}

TEST_CASE("an unreadable file is refused with its name, line and cause") {
  const std::vector<std::pair<std::string, std::string>> refusals = {
      {"", " is empty"},
      {"0.0,a,1,2\n", ", line 1: '0.0,a,1,2' is not a header"},
      {"title\ntime,robot,x\n", ", line 2: the header 'time,robot,x' has no column y"},
      {"time,id,name,x,y\n", ", line 1: both 'id' and 'name' could be the column 'robot'"},
      {"time,robot,x [furlong],y\n", ", line 1: the unit of 'x [furlong]' is not one of m, cm"},
      {clean_csv + "0.2,a,abc,1\n", ", line 4: 'abc' in the column 'x' is not a number"},
      {clean_csv + "0.2,a,1.2.3,1\n", ", line 4: '1.2.3' in the column 'x' is not a number"},
      {clean_csv + "01/02/2024 10:00:00,a,1,1\n",
       ", line 4: '01/02/2024 10:00:00' in the column 'time' is not a time"},
      {clean_csv + "0.2,a,1\n0.3,a,1,2\n", ", line 4: the row has 3 cells where the header has 4"},
      {clean_csv + "0,2,a,1,5,2,5\n", ", line 4: the row has 7 cells"},
      {clean_csv + "0.2,\"a,1,2\n0.3,a,1,2\n", ", line 4: a quote opens here and never closes"},
      {"time;robot;x;y\n0;a;0,5;1\n1;a;1.234;1\n", ", line 3: '1.234' is ambiguous"},
      {"time,robot,x,y\n0,,1,2\n", " holds no positions that can be used"},
      {"\x1F\x8B....", " is compressed with gzip, not CSV"},
      {clean_csv + std::string(limits::line_bytes + 1, '7'), ", line 4: the line is longer than the limit"},
      {clean_csv + "0," + std::string(300, 'n') + ",1,2\n", ", line 4: the name 'nnn"},
  };
  for (const auto& refusal : refusals) {
    CHECK_THROWS_WITH(read_csv(refusal.first), has_text("positions.csv" + refusal.second));
  }
}

}  // namespace
}  // namespace rangeguard::tools
