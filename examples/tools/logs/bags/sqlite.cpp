// rosbag2's sqlite3 storage.
#include <stdexcept>

#include "common/text.hpp"
#include "logs/bags/storage.hpp"

#ifdef RANGEGUARD_HAS_SQLITE
#include <sqlite3.h>
#include <unistd.h>

#include <algorithm>
#include <utility>

#include "logs/files/compression.hpp"
#include "logs/limits.hpp"

namespace rangeguard::tools {
namespace {

class Query {
 public:
  Query(sqlite3* database, const std::string& sql) {
    sqlite3_stmt* statement = nullptr;
    result_ = sqlite3_prepare_v2(database, sql.c_str(), -1, &statement, nullptr);
    statement_.reset(statement);
  }

  bool step() { return statement_ && (result_ = sqlite3_step(statement_.get())) == SQLITE_ROW; }
  bool finished() const { return result_ == SQLITE_DONE; }

  std::int64_t integer(int column) { return sqlite3_column_int64(statement_.get(), column); }

  std::string_view bytes(int column) {
    const auto* data = static_cast<const char*>(sqlite3_column_blob(statement_.get(), column));
    return {data, static_cast<std::size_t>(sqlite3_column_bytes(statement_.get(), column))};
  }

 private:
  std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> statement_{nullptr, sqlite3_finalize};
  int result_;
};

/// It never writes to the bag or beside it, since the bag may be on a read-only disk.
class SqliteStorage : public Storage {
 public:
  SqliteStorage(const std::string& path, const FillFile& fill, LogRemarks& remarks)
      : name_(printable(path)), remarks_(remarks) {
    if (fill) {
      open_copy(fill);
    } else {
      // "Immutable" would hide the last messages of a killed recorder, which are still in its write-ahead
      // log.
      open(path, access((path + "-wal").c_str(), F_OK) == 0 ? without_locks : "?immutable=1");
    }
    // The first keeps the index of a write-ahead log in memory. The second reads a file that is shorter than
    // its header says, as a killed recorder's is.
    sqlite3_exec(database_.get(), "PRAGMA locking_mode=EXCLUSIVE; PRAGMA writable_schema=ON", nullptr,
                 nullptr, nullptr);
  }

  StoredTopics topics() override {
    std::map<std::string, std::string> definitions;  // since Iron
    Query texts(
        database_.get(),
        "SELECT topic_type, encoded_message_definition FROM message_definitions WHERE encoding = 'ros2msg'");
    for (std::size_t i = 0; i < limits::topics && texts.step(); ++i)
      definitions[std::string(texts.bytes(0))] = texts.bytes(1);
    StoredTopics topics;
    std::uint64_t kept = 0;  // bytes
    Query query(database_.get(), "SELECT id, name, type FROM topics");
    for (std::size_t i = 0; query.step(); ++i) {
      if (i == limits::topics)
        throw std::runtime_error(name_ + " has more than the limit of " + counted(limits::topics, "topic"));
      const std::string type(query.bytes(2));
      check_chunk_size(kept += query.bytes(1).size() + type.size() + definitions[type].size(),
                       name_ + ": the list of topics");
      topics[query.integer(0)] = {std::string(query.bytes(1)), type, "cdr", definitions[type]};
    }
    if (!query.finished()) remarks_.warn("Cannot read " + name_ + " as a ROS 2 bag: " + last_error() + ".");
    return topics;
  }

  /// After a damaged page it tries again from ever later messages.
  void read(const std::set<std::int64_t>& unwanted, const TakeStored& take) override {
    constexpr std::int64_t most_rows = std::int64_t{1} << 40;
    constexpr int most_tries = 1000;
    std::string others;
    for (const std::int64_t id : unwanted) others += (others.empty() ? "" : ",") + std::to_string(id);
    std::int64_t last = -1;
    std::string error;
    std::int64_t leap = 0;
    for (int tries = 0; tries < most_tries && leap < most_rows; ++tries, leap = 2 * leap + 1) {
      Query query(database_.get(), "SELECT id, topic_id, timestamp, data FROM messages WHERE id > " +
                                       std::to_string(last + leap) + " AND +topic_id NOT IN (" + others +
                                       ") ORDER BY id");
      for (; query.step() && query.integer(0) > last && query.integer(0) < most_rows; leap = 0) {
        last = query.integer(0);
        take(query.integer(1), seconds_of(query.integer(2)), query.bytes(3));
      }
      if (query.finished()) break;
      if (error.empty())
        error = " after message " + counted(static_cast<std::uint64_t>(std::max<std::int64_t>(last, 0)), "") +
                " (" + last_error() + ")";
    }
    if (error.empty() && is_shorter_than_it_says()) error = " at its end";
    if (!error.empty())
      remarks_.warn(name_ + " is cut short or damaged" + error + ". What can be reached is read.");
  }

 private:
  static constexpr const char* without_locks = "?vfs=unix-none";

  void open_copy(const FillFile& fill) {
    TemporaryFile copy([&](const std::string& path) { open(path, without_locks); });
    bool at_start = true;
    fill([&](std::string_view piece) {
      constexpr std::size_t journal_mode =
          18;  // two bytes; as they may be, SQLite would make a log beside the copy
      if (std::exchange(at_start, at_start && piece.empty()) && piece.size() > journal_mode + 2) {
        copy.append(std::string(piece.substr(0, journal_mode)) + "\1\1");
        piece.remove_prefix(journal_mode + 2);
      }
      copy.append(piece);
    });
    copy.bytes();  // flushes it
  }

  void open(const std::string& file, const char* mode) {
    std::string uri = "file:";
    for (const char letter : file) {
      constexpr std::string_view hex = "0123456789ABCDEF";
      const auto byte = static_cast<unsigned char>(letter);
      uri += {'%', hex[byte / 16], hex[byte % 16]};
    }
    uri += mode;
    sqlite3* database = nullptr;
    const int opened = sqlite3_open_v2(uri.c_str(), &database,
                                       SQLITE_OPEN_READONLY | SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX, nullptr);
    database_.reset(database);
    if (opened != SQLITE_OK) throw std::runtime_error("cannot read " + name_ + ": " + last_error());
    // A view in place of a table could compute rows without end.
    sqlite3_db_config(database, SQLITE_DBCONFIG_ENABLE_VIEW, 0, nullptr);
    sqlite3_db_config(database, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, nullptr);
  }

  bool is_shorter_than_it_says() {
    sqlite3_exec(database_.get(), "PRAGMA writable_schema=OFF", nullptr, nullptr, nullptr);
    Query query(database_.get(), "SELECT id FROM topics LIMIT 1");
    return !query.step() && !query.finished();
  }

  std::string last_error() const { return printable(sqlite3_errmsg(database_.get())); }

  std::string name_;
  LogRemarks& remarks_;
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> database_{nullptr, sqlite3_close};
};

}  // namespace

std::unique_ptr<Storage> open_sqlite(const std::string& path, const FillFile& fill, LogRemarks& remarks) {
  return std::make_unique<SqliteStorage>(path, fill, remarks);
}

}  // namespace rangeguard::tools

#else

std::unique_ptr<rangeguard::tools::Storage> rangeguard::tools::open_sqlite(const std::string& path,
                                                                           const FillFile& /*fill*/,
                                                                           LogRemarks& /*remarks*/) {
  throw std::runtime_error("this build cannot read " + printable(path) +
                           ": install SQLite (libsqlite3-dev) and build again");
}

#endif
