#include <algorithm>
#include <cmath>
#include <cstring>

#include "logs/reading.hpp"
#include "logs/ros/messages.hpp"
#include "support/catch.hpp"

#ifdef RANGEGUARD_HAS_SQLITE
#include <sqlite3.h>
#endif

namespace rangeguard::tools {
namespace {

/// Serializes a message that starts with a header. `encapsulation` is 0 or 1 for CDR in big or little endian,
/// and 6 or 7 for its second version.
class Message {
 public:
  explicit Message(double stamp, const std::string& frame = "map", char encapsulation = 1)
      : bytes_{0, encapsulation, 0, 0} {
    const auto seconds = static_cast<std::int32_t>(stamp);
    put(seconds).put(static_cast<std::uint32_t>((stamp - seconds) * 1e9)).text(frame);
  }

  template <class T>
  Message& put(T value) {
    const std::size_t alignment = std::min<std::size_t>(sizeof value, bytes_[1] < 6 ? 8 : 4);
    while ((bytes_.size() - 4) % alignment != 0) bytes_ += '\0';
    std::string raw(sizeof value, '\0');
    std::memcpy(raw.data(), &value, sizeof value);
    if (bytes_[1] % 2 == 0) std::reverse(raw.begin(), raw.end());
    bytes_ += raw;
    return *this;
  }

  Message& text(const std::string& value) {
    put(static_cast<std::uint32_t>(value.size() + 1)).bytes_ += value + '\0';
    return *this;
  }

  /// A point, and then zeros for what follows it.
  Message& point(const Point& value, int more_doubles) {
    for (const double coordinate : value) put(coordinate);
    for (int i = 0; i < more_doubles; ++i) put(0.0);
    return *this;
  }

  Message& pose(const Point& value) { return point(value, 4); }
  Message& fix(std::int8_t status, const Point& value) {
    return put(status).put(std::uint16_t{1}).point(value, 9).put('\0');
  }
  Message& range(float value, float longest = 0) {
    return put('\0').put(0.F).put(0.F).put(longest).put(value);
  }

  const std::string& bytes() const { return bytes_; }
  std::optional<RosReading> as(RosType type, std::size_t size = std::string::npos) const {
    return decode(type, reinterpret_cast<const std::uint8_t*>(bytes_.data()), std::min(size, bytes_.size()));
  }

 private:
  std::string bytes_;
};

TEST_CASE("messages decode in both byte orders and CDR versions, after a frame of any length") {
  const auto encapsulation = static_cast<char>(GENERATE(0, 1, 6, 7));
  const Point point = {1.5, -2, 3};
  for (std::string frame; frame.size() < 9; frame += 'f') {
    const auto start = [&] { return Message(12.25, frame, encapsulation); };
    CHECK(start().pose(point).as(RosType::pose).value().stamp == 12.25);
    CHECK(start().pose(point).as(RosType::pose).value().frame == frame);
    CHECK(start().pose(point).as(RosType::pose).value().value == point);
    CHECK(start().point(point, 40).as(RosType::pose_with_covariance).value().value == point);
    CHECK(start().text("base_link").point(point, 82).as(RosType::odometry).value().value == point);
    CHECK(start().fix(0, point).as(RosType::nav_sat_fix).value().value == point);
    CHECK(start().range(4.5).as(RosType::range).value().value[0] == 4.5);
    CHECK(start().range(4.5).put(0.01F).as(RosType::range).value().value[0] == 4.5);
  }
}

TEST_CASE("a message's own word that it has no reading is heeded") {
  CHECK(std::isnan(Message(1).fix(-1, {45, 7, 0}).as(RosType::nav_sat_fix).value().value[0]));
  CHECK(std::isnan(Message(1).range(31, 30).as(RosType::range).value().value[0]));
  CHECK(Message(1).range(29, 30).as(RosType::range).value().value[0] == 29);
}

TEST_CASE("a message that is cut short or of another encoding does not decode") {
  const Message pose = Message(1).pose({1, 2, 3});
  for (std::size_t size = 0; size < pose.bytes().size(); ++size) CHECK_FALSE(pose.as(RosType::pose, size));
  CHECK_FALSE(Message(1, "map", 3).pose({1, 2, 3}).as(RosType::pose));
}

LogFlags bag_flags(const std::string& path) {
  LogFlags flags;
  flags.bag = path;
  return flags;
}

TEST_CASE("another kind of bag is named, with the command that converts it") {
  const Scratch scratch;
  CHECK_THROWS_WITH(Reading(bag_flags(scratch.path())), has_text("no .db3 file"));
  scratch.write("a_0.mcap", "\x89MCAP0\r\n");
  CHECK_THROWS_WITH(Reading(bag_flags(scratch.path())),
                    has_text("an MCAP bag") && has_text("ros2 bag convert"));
  CHECK_THROWS_WITH(
      Reading(bag_flags(scratch.write("it's.bag", "#ROSBAG V2.0\n"))),
      has_text("a ROS 1 bag") && has_text("rosbags-convert") && has_text("it'\\''s.bag' --dst"));
  CHECK_THROWS_WITH(Reading(bag_flags(scratch.write("a.db3.zstd", "\x28\xB5\x2F\xFD"))), has_text("zstd"));
  CHECK_THROWS_WITH(Reading(bag_flags(scratch.write("a.csv", "time\n"))), has_text("not a ROS 2 bag"));
  CHECK_THROWS_WITH(Reading(bag_flags(scratch.path("absent"))), has_text("No such file"));
}

#ifdef RANGEGUARD_HAS_SQLITE

struct Recorded {
  std::string topic, type;
  double received;
  Message message;
};

const std::string pose_type = "geometry_msgs/msg/PoseStamped";
const std::string range_type = "sensor_msgs/msg/Range";

LogFlags write_bag(const std::string& path, const std::vector<Recorded>& messages) {
  std::string sql =
      "BEGIN; CREATE TABLE topics(id INTEGER PRIMARY KEY, name TEXT UNIQUE, type TEXT);"
      "CREATE TABLE messages(id INTEGER PRIMARY KEY, topic_id INTEGER, timestamp INTEGER, data BLOB);";
  for (const Recorded& recorded : messages) {
    sql += "INSERT OR IGNORE INTO topics VALUES(NULL, '" + recorded.topic + "', '" + recorded.type + "');" +
           "INSERT INTO messages SELECT NULL, id, " + std::to_string(std::llround(recorded.received * 1e9)) +
           ", x'";
    for (const char letter : recorded.message.bytes()) {
      const auto byte = static_cast<unsigned char>(letter);
      sql += {"0123456789abcdef"[byte / 16], "0123456789abcdef"[byte % 16]};
    }
    sql += "' FROM topics WHERE name = '" + recorded.topic + "';";
  }
  sqlite3* database = nullptr;
  sqlite3_open(path.c_str(), &database);
  const int result = sqlite3_exec(database, (sql + "COMMIT;").c_str(), nullptr, nullptr, nullptr);
  sqlite3_close(database);
  REQUIRE(result == SQLITE_OK);
  return bag_flags(path);
}

TEST_CASE("a split bag reads as one, by its stamps, whatever its topics' ids and types") {
  const Scratch scratch;
  write_bag(scratch.path("f?%_2.db3"),
            {{"/b/pose", "nav_msgs/msg/Odometry", 50.1, Message(1).text("base").point({4, 5, 1}, 82)},
             {"/camera", "sensor_msgs/msg/Image", 50.1, Message(1)},
             {"/a/pose", pose_type, 50.2, Message(1).pose({1, 1, 1})}});
  write_bag(scratch.path("f?%_10.db3"), {{"/a/range/b", range_type, 50.6, Message(1.5).range(5)},
                                         {"/a/range/b", range_type, 50.7, Message(1.6)},
                                         {"/a/pose", pose_type, 50.7, Message(1.5).pose({1, 1, 2})}});
  const Reading reading(bag_flags(scratch.path()));
  CHECK(reading.text() == "1.0 a 1.0 1.0 1.0\n1.0 b 4.0 5.0 1.0\n1.5 a 1.0 1.0 2.0\n1.5 a b 5.0\n");
  CHECK(reading.set_aside("malformed") == 1);
  CHECK(reading.warnings().empty());
  CHECK(scratch.file_count() == 2);
}

TEST_CASE("stamps that are blank or on different clocks give way to the recorder's") {
  const double pose_stamp = GENERATE(0.0, 1000.0);
  const Scratch scratch;
  const Reading reading(write_bag(scratch.path("f.db3"),
                                  {{"/a/pose", pose_type, 50, Message(pose_stamp, "a/odom").pose({1, 1, 1})},
                                   {"/b/pose", pose_type, 50, Message(pose_stamp, "b/odom").pose({4, 5, 1})},
                                   {"/a/range/b", range_type, 50.5, Message(pose_stamp / 2).range(5)}}));
  CHECK(reading.text() == "50.0 a 1.0 1.0 1.0\n50.0 b 4.0 5.0 1.0\n50.5 a b 5.0\n");
  CHECK_THAT(reading.warnings(),
             has_text("were recorded are used") && has_text("different frames (a/odom, b/odom)"));
}

TEST_CASE("a pattern that matches nothing lists the topics, and CSV can stand in for it") {
  const Scratch scratch;
  LogFlags flags = write_bag(scratch.path("f.db3"), {{"/a/pose", pose_type, 1, Message(1).pose({1, 1, 1})},
                                                     {"/b/pose", pose_type, 1, Message(1).pose({4, 5, 1})}});
  CHECK_THROWS_WITH(Reading(flags), has_text("--range-topic") && has_text("\n  /b/pose  " + pose_type));
  flags.ranges = {scratch.write("r.csv", "time,from,to,range\n1,a,b,5\n")};
  CHECK(Reading(flags).samples.size() == 3);
  std::filesystem::resize_file(flags.bag, 5000);
  CHECK_THROWS_WITH(Reading(flags), has_text("f.db3 as a ROS 2 bag"));
}

#ifdef RANGEGUARD_HAS_GEOGRAPHICLIB
TEST_CASE("a bag of satellite fixes comes out in metres") {
  const Scratch scratch;
  const std::string type = "sensor_msgs/msg/NavSatFix";
  const Reading reading(
      write_bag(scratch.path("f.db3"), {{"/a/pose", type, 1, Message(1).fix(0, {45, 7, 0})},
                                        {"/b/pose", type, 1, Message(1).fix(2, {45.001, 7, 0})},
                                        {"/c/pose", type, 1, Message(1).fix(-1, {45, 8, 0})},
                                        {"/a/range/b", range_type, 1, Message(1).range(111)}}));
  CHECK(reading.samples[1].value[1] - reading.samples[0].value[1] == Approx(111.132).margin(0.01));
  CHECK(reading.set_aside("no fix") == 1);
}
#endif

#endif

}  // namespace
}  // namespace rangeguard::tools
