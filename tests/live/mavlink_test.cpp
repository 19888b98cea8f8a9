// Positions over MAVLink, and ranges as a radio prints them.
#include "live/mavlink.hpp"

#include <fcntl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>

#include "common/text.hpp"
#include "live/field.hpp"
#include "live/sources/listener.hpp"
#include "live/sources/mavlink_source.hpp"
#include "live/sources/row_source.hpp"
#include "support/catch.hpp"

using namespace rangeguard::testing;
using namespace rangeguard::tools;

namespace {

void put(const Descriptor& to, const std::string& bytes) {
  REQUIRE(write(to.get(), bytes.data(), bytes.size()) == static_cast<ssize_t>(bytes.size()));
}

std::string mavlink_port(const Child& station) {
  return std::to_string(number_after(station, "MAVLink on UDP 127.0.0.1:"));
}

/// Takes from a source until it has given so many ranges, as "from-to range".
Words take_ranges(RowSource& source, std::size_t count) {
  std::vector<Message> messages;
  eventually([&] { return source.take(messages), messages.size() >= count; });
  Words ranges;
  for (const Message& range : messages)
    ranges.push_back(range.robot + "-" + range.other + " " + brief(range.value[0]));
  return ranges;
}

}  // namespace

TEST_CASE("the station judges vehicles on MAVLink by a radio's rows, and sends them nothing") {
  const std::string time_column = GENERATE("", "51234.5,");
  Testbed bed;
  REQUIRE(mkfifo(bed.path("radio").c_str(), 0600) == 0);
  Child station =
      bed.run(bed.live("station", {"--mavlink", "0", "--ranges", bed.path("radio"), "--details"}));
  const Descriptor link = connect_udp("", mavlink_port(station));
  REQUIRE(eventually([&] { return station.said("Live page"); }));
  const Descriptor radio(open(bed.path("radio").c_str(), O_WRONLY | O_CLOEXEC), "open the FIFO");

  // Dropped and counted: noise, a wrong checksum, a frame cut short, and a row that is none.
  const std::string sound = position_frame("b");
  std::string corrupt = sound;
  corrupt[15] ^= 1;
  for (const std::string& packet : {std::string("noise"), sound, corrupt, sound, sound.substr(0, 20), sound})
    put(link, packet);
  put(radio, "DWM1001 ready\n");

  Field field(bed.domain(), [&](const std::string& robot) {
    const std::string frame = position_frame(robot);
    const std::size_t split = robot == "c" ? 7 : frame.size();  // as a bridge from a serial port may
    put(link, frame.substr(0, split));
    if (split < frame.size()) put(link, frame.substr(split));
    if (robot == "g") put(radio, range_rows(field.step, time_column));
  });
  field.peer.subscribe("rt/robot_4/corrected", fix_type, FastDdsPeer::Reliability::reliable);
  std::vector<Payload> fixes;
  REQUIRE(field.fly_until([&] {
    fixes = field.peer.take("rt/robot_4/corrected");
    return !fixes.empty() && station.said("robot 4 is faulty");
  }));
  CHECK(metres_apart(decode_fix(fixes.back()).place, formation.at("d")) < 0.5);

  char reply = 0;
  CHECK(recv(link.get(), &reply, 1, MSG_DONTWAIT) < 0);
  CHECK(station.stop(SIGINT) == 0);
  CHECK(named_faulty(station.out()) == std::set<std::string>{"4"});
  CHECK_THAT(station.out(), has_text(",x,y,z,lat,lon,alt\n"));
  CHECK_THAT(station.err(), has_text(" 4 (malformed)"));
  CHECK_THAT(station.err(), has_text("NavSatFix defines them above the ellipsoid"));
  CHECK(station.said("on another clock") == !time_column.empty());
}

TEST_CASE("a vehicle's own clock tells how long its position was under way") {
  MavlinkSource source("0");
  const Descriptor link = connect_udp("", source.address());
  put(link, position_frame("b", 105));
  put(link, position_frame("b", 103));  // taken 2 s earlier, and yet no sooner here
  std::vector<Message> poses;
  REQUIRE(eventually([&] { return source.take(poses), poses.size() == 2; }));
  CHECK(poses[0].delay == 0);
  CHECK(poses[1].arrival - poses[1].delay == Approx(poses[0].arrival - 2).epsilon(0).margin(1e-5));
}

TEST_CASE("the emulator sends a tlog over UDP, and prints its ranges into the station") {
  Testbed bed;
  const Words log = write_formation_tlog(bed, 120);
  REQUIRE(mkfifo(bed.path("pipe").c_str(), 0600) == 0);
  const Descriptor both_ends(open(bed.path("pipe").c_str(), O_RDWR | O_CLOEXEC), "open the FIFO");
  const auto redirected = [&bed](const std::string& how, Words command) {
    command.insert(command.begin(), {"sh", "-c", "exec \"$@\" " + how + "\"$0\"", bed.path("pipe")});
    return command;
  };
  Child station = bed.run(redirected("<", bed.live("station", {"--mavlink", "0", "--ranges", "-"})));
  Child emulator = bed.run(redirected(
      ">", bed.live("emulator", {"--mavlink", mavlink_port(station), log[0], log[1], log[2], log[3]})));
  REQUIRE(eventually([&] { return station.said("robot 4 is faulty"); }));
  CHECK(emulator.stop(SIGINT) == 0);
  CHECK(station.stop(SIGINT) == 0);
  CHECK(named_faulty(station.out()) == std::set<std::string>{"4"});
}

TEST_CASE("a serial device is read from its first whole line, and hears no echo") {
  const Descriptor radio(posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK), "make a terminal");
  REQUIRE((grantpt(radio.get()) == 0 && unlockpt(radio.get()) == 0));
  Warnings warnings;
  const MatchOptions options(Subject::range, {});
  CHECK_THROWS_WITH(RowSource(ptsname(radio.get()), 1234, options, warnings), has_text("115200"));
  RowSource source(ptsname(radio.get()), 115200, options, warnings);
  put(radio, "2,3,18.1\r\n12,3,18.2\r\nto,from,range_cm\r\n3,12,1830\r\n");
  CHECK(take_ranges(source, 2) == Words{"12-3 18.2", "12-3 18.3"});
  CHECK(source.untimed());
  char echo = 0;
  CHECK(read(radio.get(), &echo, 1) < 0);
}

TEST_CASE("a FIFO outlives its writers, and no unfinished or endless line becomes a range") {
  Scratch folder;
  REQUIRE(mkfifo(folder.path("radio").c_str(), 0600) == 0);
  Warnings warnings;
  RowSource source(folder.path("radio"), 0, MatchOptions(Subject::range, {}), warnings);
  const auto visit = [&](const std::string& text) {
    put(Descriptor(open(folder.path("radio").c_str(), O_WRONLY), "open the FIFO"), text);
  };
  SetAsideCounts counts;
  visit("5,a,b,1\n6,a,b,2" + std::string(5000, '0') + "\n7,a,b,3");
  CHECK(take_ranges(source, 1) == Words{"a-b 1"});
  std::vector<Message> none;
  REQUIRE(eventually([&] { return source.take(none), source.count(counts = {}), counts["malformed"] == 2; }));
  visit("8,a,b,4\n");
  CHECK(take_ranges(source, 1) == Words{"a-b 4"});
  CHECK(none.empty());
  CHECK_FALSE(source.untimed());
}
