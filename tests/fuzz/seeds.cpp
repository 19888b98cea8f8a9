// Writes the fuzzer's binary seeds into a folder. The first letter of each chooses its parser.
#include <fstream>

#include "common/scratch.hpp"
#include "logs/writers.hpp"

#ifdef RANGEGUARD_HAS_SQLITE
#include <sqlite3.h>
#endif

int main(int argc, char** argv) {
  using namespace rangeguard::tools;
  if (argc != 2) return 2;
  const auto seed = [&](const std::string& name, const std::string& bytes) {
    std::ofstream(std::string(argv[1]) + "/" + name, std::ios::binary) << bytes;
  };
  const std::string definition =
      "uint8 id\nstring note\nNode[] nodes\n===\nMSG: p/Node\nuint8 id\nfloat32[2] raw\nfloat32 dis\n";
  const auto round = [](char encapsulation) {
    return Message(encapsulation).put('\1').text("x").put(1U).put('\2').put(0.F).put(0.F).put(5.F);
  };
  seed("message", "M" + definition + "\f" + round(1).bytes());
  const Recording ros2 = {{"/r1/pose", pose_type, 1, stamped(1).pose({1, 1, 1})},
                          {"/r2/pose", pose_type, 1, stamped(1).pose({4, 5, 1})},
                          {"/uwb", "p/msg/Round", 1, round(1), definition}};
  const Recording ros1 = {{"/n1/at", "geometry_msgs/Point", 1, Message(Message::ros1).point({1, 1, 1}, 0)},
                          {"/n2/at", "geometry_msgs/Point", 1, Message(Message::ros1).point({4, 5, 1}, 0)},
                          {"/uwb", "p/Round", 1, round(Message::ros1), definition}};
  for (const std::string& codec : codecs()) {
    seed("mcap-" + codec, "G" + mcap_file(ros2, codec));
    seed("ros1-" + codec, "G" + ros1_file(ros1, codec));
  }
  // Without a checksum, changes within a chunk reach the decoder.
  const std::string whole = mcap_file(ros2, "", 3);
  seed("mcap-unchecked", "G" + std::string(whole).replace(whole.find("ros2") + 8 + 9 + 24, 4, 4, '\0'));
#ifdef RANGEGUARD_HAS_SQLITE
  const Scratch scratch;
  sqlite3* database = nullptr;
  sqlite3_open(scratch.path("f.db3").c_str(), &database);
  sqlite3_exec(database, ("PRAGMA page_size=512;" + sqlite_statements(ros2)).c_str(), nullptr, nullptr,
               nullptr);
  sqlite3_close(database);
  seed("sqlite", "G" + scratch.read("f.db3"));
#endif
  seed("ulog", "P" + ulog_start(1, 0) + ulog_receiver(1, 1700000000, 3) + ulog_attitude(1, 1) +
                   ulog_position(2, {45, 7, 1}));
  std::string tlog = "P", stream = "V";
  for (const int id : {33, 30, 31, 24, 230, 193, 2, 77, 33}) {
    const std::string frame =
        mavlink_frame(1 + id % 3, 1, static_cast<std::uint8_t>(id), global_position(45, 7, 1, id));
    tlog += tlog_record(id, frame);
    stream += frame;
  }
  seed("dataflash", "P" + dataflash_start() + dataflash_receiver(1, 100, 3) + dataflash_attitude(1, 90) +
                        dataflash_filter_status(1, 0, 0x33F) + dataflash_position(2, {45, 7, 1}));
  // Sentences without a checksum let changes reach the fields.
  seed("nmea", "P" + nmea_sentence("GPRMC,235959.5,A,4530.0,N,00730.0,W,0,0,311223,,,A") +
                   "$GNGGA,235959.5,4530.0,N,00730.0,W,1,9,1,5,M,47,M,,\n$GNGST,235959.5,1,1,1,1,1,1,2\n$"
                   "GNZDA,000000,01,01,2024,,\n$GNGNS,000000,4530.0,S,00730.0,E,AN,9,1,5,0,,\n");
  const std::string px4 =
      "uint64 timestamp\nbool xy_valid\nfloat32 x\nfloat32 y\nfloat64 ref_lat\nfloat64 ref_lon";
  const auto local = [](double origin) {
    return Message().put(std::uint64_t{5000000}).put(true).put(1.F).put(2.F).put(45.0).put(origin);
  };
  seed("mcap-px4", "G" + mcap_file({{"/fmu/out/local", "px4_msgs/msg/Local", 1, local(7), px4},
                                    {"/px4_1/fmu/out/local", "px4_msgs/msg/Local", 1, local(7.001), px4},
                                    ros2.back()},
                                   ""));
  seed("tlog", tlog);
  seed("stream", stream);
}
