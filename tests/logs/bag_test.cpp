#include "logs/reading.hpp"
#include "logs/writers.hpp"
#include "support/catch.hpp"

namespace rangeguard::tools {
namespace {

const Recording two_robots = {{"/a/pose", pose_type, 1.1, stamped(1).pose({1, 1, 1})},
                              {"/b/pose", pose_type, 1.1, stamped(1).pose({4, 5, 1})},
                              {"/camera", "sensor_msgs/msg/Image", 1.2, stamped(1, "first picture")},
                              {"/camera", "sensor_msgs/msg/Image", 1.3, stamped(1)},
                              {"/a/range/b", range_type, 1.6, stamped(1.5).range(5)},
                              {"/a/pose", pose_type, 2.1, stamped(2, "last pose").pose({1, 1, 2})}};
const std::string two_robots_text = "1.0 a 1.0 1.0 1.0\n1.0 b 4.0 5.0 1.0\n1.5 a b 5.0\n2.0 a 1.0 1.0 2.0\n";

Reading read_bag(const std::string& bytes, LogFlags flags = {}) {
  const Scratch scratch;
  flags.bag = scratch.write("f.bag", bytes);
  return Reading(flags);
}

Recording ros1_robots() {
  const std::string header = "\n====\nMSG: std_msgs/Header\nuint32 seq\ntime stamp\nstring frame_id";
  const std::string point = "Header header\nbyte mode\ngeometry_msgs/Point point" + header;
  const auto at = [](const Point& place) {
    return Message(Message::ros1).header(1).put('\0').point(place, 0);
  };
  return {{"/a/pose", "p/Place", 1.1, at({1, 1, 1}), point},
          {"/b/pose", "p/Place", 1.1, at({4, 5, 1}), point},
          {"/a/range/b", "p/Link", 1.5, Message(Message::ros1).put(5.0), "float64 distance"}};
}
const std::string ros1_text = two_robots_text.substr(0, two_robots_text.find("2.0 a"));

TEST_CASE("MCAP and ROS 1 bags read alike under every compression") {
  for (const std::string& codec : codecs()) {
    INFO(codec);
    const Reading mcap = read_bag(mcap_file(two_robots, codec)),
                  ros1 = read_bag(ros1_file(ros1_robots(), codec));
    CHECK(mcap.text() == two_robots_text);
    CHECK(ros1.text() == ros1_text);
    CHECK((mcap.warnings() + ros1.warnings()).empty());
    if (codec == "zstd")
      CHECK(read_bag(compressed(codec, mcap_file(two_robots, ""))).text() == two_robots_text);
  }
}

#ifdef RANGEGUARD_HAS_ZSTD
TEST_CASE("messages that were compressed one by one are read") {
  Recording bag = two_robots;
  for (Recorded& recorded : bag) recorded.message = Message(compressed("zstd", recorded.message.bytes()));
  CHECK(read_bag(mcap_file(bag, "")).text() == two_robots_text);
}
#endif

TEST_CASE("a bag that is cut short gives what came before, with a warning") {
  for (const std::string& codec : codecs()) {
    const std::string whole = mcap_file(two_robots, codec);
    const std::size_t ranges_end = whole.rfind(packed('\x0F', std::uint64_t{4}));
    for (std::size_t size = ranges_end; size < whole.size(); size += 37) {
      const Reading cut = read_bag(whole.substr(0, size) + std::string(size % 2 * 100, '\0'));
      CHECK(cut.text() == two_robots_text);
      CHECK_THAT(cut.warnings(), has_text("cut short") || has_text("not closed"));
    }
  }
  const std::string plain = mcap_file(two_robots, "");
  CHECK(read_bag(plain.substr(0, plain.find("last pose"))).text() == ros1_text);

  // A ROS 1 recorder fills in the chunk's sizes and the index's place only as it closes them.
  std::string open = ros1_file(ros1_robots(), "", 9);
  open.replace(open.find("index_pos=") + 10, 8, 8, '\0').replace(open.find("size=") + 5, 8, 8, '\0');
  const Reading killed = read_bag(open.substr(0, open.rfind(packed(5.0)) + 11));
  CHECK(killed.text() == ros1_text);
  CHECK_THAT(killed.warnings(), has_text("cut short"));
}

#ifdef RANGEGUARD_HAS_ZLIB
TEST_CASE("a chunk that fails its checksum is left out and named, unless nothing in it is wanted") {
  std::string bag = mcap_file(two_robots, "", 1);
  bag[bag.find("first picture")] = 'X';
  CHECK(read_bag(bag).warnings().empty());
  bag[bag.find("last pose")] = 'X';
  CHECK(read_bag(bag).text() == ros1_text);
  CHECK_THAT(read_bag(bag).warnings(), has_text("1 damaged chunk"));
}
#endif

TEST_CASE("what is no bag, or is past a limit, is refused with the cause") {
  std::string huge = mcap_file(two_robots, "");
  huge.replace(huge.find("ros2") + 8 + 9 + 16, 8, packed(std::uint64_t{1} << 40));
  CHECK_THROWS_WITH(read_bag(huge), has_text("larger than the limit of 1,000,000,000 bytes"));
  CHECK_THROWS_WITH(read_bag(mcap_file(two_robots, "brotli")), has_text("'brotli' is none of"));
  CHECK_THROWS_WITH(read_bag("#ROSBAG V1.2\n"), has_text("rosbag fix"));
  CHECK_THROWS_WITH(read_bag("time\n"), has_text("not a ROS 2 bag") && has_text("CSV goes to --positions"));
  CHECK_THROWS_WITH(read_csv(huge), has_text("a bag goes to --bag"));
  const Scratch scratch;
  CHECK_THROWS_WITH(Reading(bag_flags(scratch.path())), has_text("no .mcap, .db3 or .bag file"));
  CHECK_THROWS_WITH(Reading(bag_flags(scratch.path("absent"))), has_text("No such file"));
}

TEST_CASE("every split of a bag is read or named") {
  const Scratch scratch;
  scratch.write("f_0.mcap", mcap_file({two_robots.begin(), two_robots.begin() + 3}, ""));
  scratch.write("f_10.mcap", mcap_file({two_robots.begin() + 3, two_robots.end()}, ""));
  scratch.write("f_10.mcap.zstd", "half");
  scratch.write("f_11.mcap", "");
  scratch.write("f_12.mcap", "junk");
  scratch.write(
      "metadata.yaml",
      "info:\n  relative_file_paths:\n    - f/f_0.mcap\n    - \"f_5.mcap\"\n  files:\n    - path: x\n");
  const Reading reading(bag_flags(scratch.path()));
  CHECK(reading.text() == two_robots_text);
  CHECK_THAT(reading.warnings(), has_text("not judged: f_5.mcap.") && has_text("f_11.mcap is empty") &&
                                     has_text("f_12.mcap is not a") && has_text("zstd is taken for a copy"));
}

TEST_CASE("stamps that are blank or on different clocks give way to the recorder's") {
  const double pose_stamp = GENERATE(0.0, 1000.0);
  const Reading reading =
      read_bag(mcap_file({{"/a/pose", pose_type, 50, stamped(pose_stamp, "a/odom").pose({1, 1, 1})},
                          {"/b/pose", pose_type, 50, stamped(pose_stamp, "b/odom").pose({4, 5, 1})},
                          {"/a/range/b", range_type, 50.5, stamped(pose_stamp / 2).range(5)}},
                         ""));
  CHECK(reading.text() == "50.0 a 1.0 1.0 1.0\n50.0 b 4.0 5.0 1.0\n50.5 a b 5.0\n");
  CHECK_THAT(reading.warnings(),
             has_text("were recorded are used") && has_text("different frames (a/odom, b/odom)"));
}

TEST_CASE("a bag alone is enough where its topics are unambiguous") {
  const auto link = [](const char* topic, char to) {
    return Recorded{topic, "uwb/msg/Link", 1, Message().put(to).put(5.F), "uint8 target\nfloat32 range"};
  };
  Recording bag = {{"/uav1/mavros/pose", pose_type, 1, stamped(1).pose({1, 1, 1})},
                   {"/uav2/mavros/pose", pose_type, 1, stamped(1).pose({4, 5, 1})},
                   {"/goal", pose_type, 1, stamped(1).pose({9, 9, 9})},
                   link("/uav1/uwb2", 2),
                   link("/uav2/uwb2", 1)};
  const std::string text = "1.0 1 1.0 1.0 1.0\n1.0 2 4.0 5.0 1.0\n1.0 1 2 5.0\n1.0 2 1 5.0\n";
  const Reading found = read_bag(mcap_file(bag, ""));
  CHECK(found.text() == text);
  CHECK_THAT(listed(found.facts.choices), has_text("--pose-topic '/uav{robot}/mavros/pose'") &&
                                              has_text("--range-topic '/uav{from}/uwb2'"));
  for (const char* topic : {"/truth/1", "/truth/2"})
    bag.push_back({topic, pose_type, 1, stamped(1).pose({0, 0, 0})});
  CHECK_THROWS_WITH(read_bag(mcap_file(bag, "")),
                    has_text("several kinds of topic") && has_text("f.bag' --pose-topic '/truth/{robot}'"));
  bag[0].topic = "/robot01/pose";
  bag[1].topic = "/robot02/pose";
  CHECK(read_bag(mcap_file(bag, "")).text() == text);
}

TEST_CASE("a type that the bag does not define comes from --messages, and CSV can stand in for a topic") {
  const std::string bag =
      mcap_file({two_robots[0], two_robots[1], {"/a/range/b", "uwb/msg/Link", 1.5, Message().put(5.F)}}, "");
  CHECK_THROWS_WITH(read_bag(bag), has_text("/a/range/b cannot be read") && has_text("--messages"));
  const Scratch scratch;
  std::filesystem::create_directories(scratch.path("uwb/msg"));
  scratch.write("uwb/msg/Link.msg", "float32 range  # m\r\n");
  LogFlags flags;
  flags.messages = {scratch.path()};
  CHECK(read_bag(bag, flags).text() == ros1_text);
  flags.topics.range = "/uwb/{from}";
  CHECK_THROWS_WITH(read_bag(bag, flags),
                    has_text("matches no topic") && has_text("\n  /a/range/b  uwb/msg/Link"));
  flags.ranges = {scratch.write("r.csv", "time,from,to,range\n1.5,a,b,5\n")};
  CHECK(read_bag(bag, flags).text() == ros1_text);
}

#ifdef RANGEGUARD_HAS_GEOGRAPHICLIB
TEST_CASE("a bag of satellite fixes comes out in metres, with or without heights") {
  const std::string type = "sensor_msgs/msg/NavSatFix";
  const Reading reading =
      read_bag(mcap_file({{"/a/pose", type, 1, stamped(1).fix(0, {45, 7, 900})},
                          {"/b/pose", type, 1, stamped(1).fix(2, {45.001, 7, std::nan("")})},
                          {"/c/pose", type, 1, stamped(1).fix(-1, {45, 8, 0})},
                          {"/a/range/b", range_type, 1, stamped(1).range(111)}},
                         ""));
  CHECK(reading.samples[1].value[1] - reading.samples[0].value[1] == Approx(111.148).margin(0.01));
  CHECK(std::isinf(reading.samples[1].accuracy.vertical));
  CHECK(reading.set_aside("no fix") == 1);
}
#endif

}  // namespace
}  // namespace rangeguard::tools
