#include "logs/reading.hpp"
#include "logs/writers.hpp"
#include "support/catch.hpp"

#ifdef RANGEGUARD_HAS_SQLITE
#include <sqlite3.h>

namespace rangeguard::tools {
namespace {

using Database = std::unique_ptr<sqlite3, int (*)(sqlite3*)>;

/// The recorder runs for as long as the result is kept.
Database record(const std::string& path, const Recording& messages, const std::string& pragmas = "") {
  sqlite3* database = nullptr;
  sqlite3_open(path.c_str(), &database);
  const std::string sql = "PRAGMA synchronous=OFF;" + pragmas + sqlite_statements(messages);
  CHECK(sqlite3_exec(database, sql.c_str(), nullptr, nullptr, nullptr) == SQLITE_OK);
  return {database, sqlite3_close};
}

Recording hovering(int ticks) {
  Recording messages;
  for (int tick = 0; tick < ticks; ++tick) {
    const double time = 1 + tick / 10.0;
    messages.push_back({"/a/pose", pose_type, time, stamped(time).pose({1, 1, 1})});
    messages.push_back({"/b/pose", pose_type, time, stamped(time).pose({4, 5, 1})});
    messages.push_back({"/a/range/b", "uwb/msg/Link", time, Message().put(5.F), "float32 range"});
  }
  return messages;
}

TEST_CASE("a split bag reads as one, by its stamps, whatever its topics' ids and types") {
  const Scratch scratch;
  record(scratch.path("f?%_2.db3"),
         {{"/b/pose", "nav_msgs/msg/Odometry", 50.1, stamped(1).text("base").point({4, 5, 1}, 82)},
          {"/camera", "sensor_msgs/msg/Image", 50.1, stamped(1)},
          {"/a/pose", pose_type, 50.2, stamped(1).pose({1, 1, 1})}});
  record(scratch.path("f?%_10.db3"),
         {{"/a/range/b", range_type, 50.6, stamped(1.5).range(5)},
          {"/a/range/b", range_type, 50.7, stamped(1.6)},
          {"/a/pose", pose_type, 50.7, stamped(1.5).pose({1, 1, 2})}},
         "PRAGMA journal_mode=WAL;");
#ifdef RANGEGUARD_HAS_ZSTD
  if (GENERATE(false, true)) {
    scratch.write("f?%_10.db3.zstd", compressed("zstd", scratch.read("f?%_10.db3")));
    std::filesystem::remove(scratch.path("f?%_10.db3"));
  }
#endif
  const Reading reading(bag_flags(scratch.path()));
  CHECK(reading.text() == "1.0 a 1.0 1.0 1.0\n1.0 b 4.0 5.0 1.0\n1.5 a 1.0 1.0 2.0\n1.5 a b 5.0\n");
  CHECK(reading.set_aside("malformed") == 1);
  CHECK(reading.warnings().empty());
  CHECK(scratch.file_count() == 2);
}

TEST_CASE("a killed recorder's write-ahead log is read, and nothing is written beside it") {
  const Scratch running, killed;
  const Database recorder = record(running.path("f.db3"), hovering(5), "PRAGMA journal_mode=WAL;");
  for (const char* name : {"f.db3", "f.db3-wal"}) killed.write(name, running.read(name));
  CHECK(Reading(bag_flags(killed.path())).samples.size() == 15);
  CHECK(killed.file_count() == 2);
  CHECK(killed.read("f.db3") + killed.read("f.db3-wal") == running.read("f.db3") + running.read("f.db3-wal"));
}

TEST_CASE("a malformed database gives what can be reached, with a warning") {
  constexpr std::size_t page = 4096;
  const Scratch scratch;
  record(scratch.path("f.db3"), hovering(300));
  std::string bytes = scratch.read("f.db3");
  const Reading cut(bag_flags(scratch.write("f.db3", bytes.substr(0, bytes.size() - 2 * page))));
  const Reading holed(bag_flags(scratch.write("f.db3", bytes.replace(10 * page, page, page, '\0'))));
  for (const Reading* reading : {&cut, &holed}) {
    CHECK(reading->samples.size() > 750);
    CHECK(reading->samples.size() < 900);
    CHECK_THAT(reading->warnings(), has_text("f.db3 is cut short or damaged"));
  }
  CHECK(holed.facts.end == Approx(30.9));
  CHECK_THROWS_WITH(Reading(bag_flags(scratch.write("f.db3", bytes.substr(0, 200)))),
                    has_text("f.db3 as a ROS 2 bag"));
}

}  // namespace
}  // namespace rangeguard::tools
#endif
