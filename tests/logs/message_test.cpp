// From bytes or a line to samples, one message at a time.
#include "logs/csv/line_matcher.hpp"
#include "logs/reading.hpp"
#include "logs/ros/decoder.hpp"
#include "logs/writers.hpp"
#include "support/catch.hpp"

namespace rangeguard::tools {
namespace {

/// One topic, whose messages arrive at 99 s.
struct Listener {
  Listener(const std::string& type, Subject subject, const std::string& definition = "",
           const std::string& map = "", std::vector<std::string> names = {"a", "b"})
      : decoder(type, Definitions().with_bundle(type, definition)),
        matcher(decoder.shape(), options_with(subject, map, std::move(names))) {}

  static MatchOptions options_with(Subject subject, const std::string& map, std::vector<std::string> names) {
    FieldFlags flags;
    flags.position_fields = flags.range_fields = map;
    MatchOptions options(subject, flags);
    options.names = std::move(names);
    return options;
  }

  const std::vector<NamedSample>& hear(const Message& message) {
    bytes = message.bytes();
    REQUIRE(decoder.decode(bytes, row));
    REQUIRE(matcher.match(row, 99));
    return matcher.samples();
  }

  MessageDecoder decoder;
  Matcher matcher;
  std::string bytes;
  Row row;
};

std::string ranges_text(const std::vector<NamedSample>& samples) {
  std::string text;
  for (const NamedSample& sample : samples) {
    text.append(brief(sample.time)).append(" ").append(sample.robots[0]).append(" ").append(sample.robots[1]);
    text.append(" ").append(brief(sample.value[0])).append("\n");
  }
  return text;
}

TEST_CASE("standard messages decode in both byte orders and CDR versions, after a frame of any length") {
  const auto encapsulation = static_cast<char>(GENERATE(0, 1, 6, 7));
  const Point point = {1.5, -2, 3};
  Listener poses(pose_type, Subject::position), ranges(range_type, Subject::range);
  Listener covariant("geometry_msgs::msg::dds_::PoseWithCovarianceStamped_", Subject::position);
  Listener odometry("nav_msgs/Odometry", Subject::position),
      fixes("sensor_msgs/msg/NavSatFix", Subject::position);
  for (std::string frame; frame.size() < 9; frame += 'f') {
    const auto start = [&] { return Message(encapsulation).header(12.25, frame); };
    CHECK(poses.hear(start().pose(point)).at(0).time == 12.25);
    CHECK((poses.matcher.samples().at(0).value == point && poses.matcher.frame() == frame));
    CHECK(covariant.hear(start().point(point, 40)).at(0).value == point);
    CHECK(odometry.hear(start().text("base_link").point(point, 82)).at(0).value == point);
    CHECK(fixes.hear(start().fix(0, point)).at(0).value == point);
    CHECK(ranges_text(ranges.hear(start().range(4.5))) == "12.2 a b 4.5\n");
    CHECK(ranges_text(ranges.hear(start().range(4.5).put(0.01F))) == "12.2 a b 4.5\n");
  }
}

TEST_CASE("a message's own word on its reading, accuracy and attitude is heeded") {
  Listener fixes("sensor_msgs/NavSatFix", Subject::position), ranges(range_type, Subject::range),
      poses(pose_type, Subject::position);
  for (const int status : {-1, -2})
    CHECK(
        std::isnan(fixes.hear(stamped(1).fix(static_cast<std::int8_t>(status), {45, 7, 0})).at(0).value[0]));
  const NamedSample stated = fixes.hear(stamped(1).fix(0, {45, 7, 0}, 9)).at(0);
  CHECK((stated.geodetic && stated.accuracy.horizontal == 3 && stated.accuracy.vertical == 6));
  const NamedSample flat = fixes.hear(stamped(1).fix(0, {45, 7, no_number})).at(0);
  CHECK((flat.value[0] == 45 && std::isinf(flat.accuracy.vertical)));
  CHECK(std::isnan(ranges.hear(stamped(1).range(31, 30)).at(0).value[0]));
  CHECK(ranges.hear(stamped(1).range(29, 30)).at(0).value[0] == 29);
  CHECK(poses.hear(stamped(1).point({1, 2, 3}, 2).put(0.6).put(0.8)).at(0).attitude ==
        Rotation{0.8, 0, 0, 0.6});
  CHECK(poses.hear(stamped(1).point({1, 2, 3}, 3).put(1.0)).size() == 1);  // the default, which says nothing
  CHECK(poses.hear(stamped(0).pose({1, 2, 3})).at(0).time == 99);
}

TEST_CASE("a driver's own type is read by its usual names, or by a map") {
  const std::string definition =
      "uint8 TAG = 1 # a constant\nuint64 id\nuint32 time\nstring<=9 note \"a=b\"\nnode[<=8] nodes\n"
      "===\nMSG: uwb/msg/node\nint16 id\nfloat32 dis\nuint16[2] raw_mm";
  Message round;
  round.put(std::uint64_t{18446744073709551615U}).put(7U).text("x").put(2U);
  for (const int node : {3, -4})
    round.put(static_cast<std::int16_t>(node)).put(1.5F).put(std::uint16_t{0}).put(std::uint16_t{2500});
  const auto read = [&](const std::string& map) {
    return ranges_text(Listener("uwb/msg/Round", Subject::range, definition, map, {}).hear(round));
  };
  CHECK(read("") == "99 18446744073709551615 3 1.5\n99 18446744073709551615 -4 1.5\n");
  CHECK(read("time=time,from=:me,to=[],range=nodes[].dis") == "7 me 0 1.5\n7 me 1 1.5\n");
  CHECK(read("from=nodes[0].id,to=nodes[1].id,range=nodes[1].dis") == "99 3 -4 1.5\n");
  CHECK_THROWS_WITH(read("range=nodes[].far"),
                    has_text("no field for 'nodes[].far'") && has_text("nodes[].dis"));
  CHECK_THROWS_WITH(read("reach=dis"), has_text("'reach' is not a role"));
  CHECK_THROWS_WITH(
      Listener("uwb/Odd", Subject::range, "uint8 id\nfloat32 tof", "", {}),
      has_text("Its fields are id, tof") && has_text("--range-fields 'from=id,to=FIELD,range=FIELD'"));
  Listener parallel("uwb/Lists", Subject::range, "uint8[] anchor_ids\nuint16[] distances_cm", "", {"tag"});
  CHECK(ranges_text(parallel.hear(Message().put(1U).put('\5').put(1U).put(std::uint16_t{250}))) ==
        "99 tag 5 2.5\n");
}

TEST_CASE("PX4's local positions turn from north, east and down") {
  Listener odometry("px4_msgs/msg/VehicleOdometry", Subject::position,
                    "uint64 timestamp\nfloat32[3] position\nfloat32[4] q");
  const auto samples = odometry.hear(
      Message().put(std::uint64_t{5}).put(1.F).put(2.F).put(-3.F).put(1.F).put(0.F).put(0.F).put(0.F));
  CHECK(samples.at(1).value == Point{2, 1, 3});
  CHECK(samples.at(0).attitude[3] == Approx(std::sqrt(0.5)));  // facing north
}

TEST_CASE("messages and definitions that are malformed or past a limit are turned down") {
  const auto decoder_of = [](const std::string& text) {
    return MessageDecoder("p/A", Definitions().with_bundle("p/A", text));
  };
  const MessageDecoder poses(pose_type, Definitions());
  const std::string pose = stamped(1).pose({1, 2, 3}).bytes();
  Row row;
  for (std::size_t size = 0; size < pose.size(); ++size) CHECK_FALSE(poses.decode(pose.substr(0, size), row));
  CHECK_FALSE(poses.decode(Message(3).header(1).pose({1, 2, 3}).bytes(), row));
  const std::string image = Message().put(70000U).bytes() + std::string(70000, 'x');
  MessageDecoder images = decoder_of("uint8[] data");
  CHECK_FALSE(images.decode(image, row));
  images.keep_only({false});
  CHECK(images.decode(image, row));
  CHECK_THROWS_WITH(decoder_of("A again"), has_text("nests deeper than the limit of 16"));
  std::string doubling;
  for (char type = 'B'; type < 'P'; ++type)
    doubling += std::string{type} + " a\n" + type + " b\nMSG: p/" + type + "\n";
  CHECK_THROWS_WITH(decoder_of(doubling), has_text("limit of 5,000 fields"));
  CHECK_THROWS_WITH(decoder_of("float32[x] a"), has_text("'float32[x] a' is not a field"));
  CHECK_THROWS_WITH(decoder_of("q/Other a"), has_text("--messages DIR, with DIR/q/msg/Other.msg"));
}

TEST_CASE("a radio's lines are read one at a time, with or without a header or a time") {
  LineMatcher lines(MatchOptions(Subject::range, {}));
  const auto read = [&](const char* line) {
    return lines.match(line, 99) ? ranges_text(lines.samples()) : "bad";
  };
  CHECK(read("4.5") == "bad");
  CHECK(read("a,b,4.5\r") == "99 a b 4.5\n");
  CHECK(read("a,b,far") == "bad");
  CHECK(read("1,a,b,4.5") == "bad");
  CHECK(read("# restart").empty());
  CHECK(read("dst;src;range_mm;t").empty());
  CHECK(read("b;a;4500;7") == "7 a b 4.5\n");
}

}  // namespace
}  // namespace rangeguard::tools
