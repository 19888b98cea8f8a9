// NMEA 0183, as receivers print it. The sentences of one epoch share a time of day, and only some have a
// date.
#include <algorithm>
#include <charconv>
#include <cmath>

#include "common/text.hpp"
#include "logs/autopilot/conventions.hpp"
#include "logs/csv/lines.hpp"
#include "logs/files/spool.hpp"
#include "logs/gnss/signs.hpp"
#include "logs/readers.hpp"

namespace rangeguard::tools {
namespace {

constexpr double seconds_a_day = 86'400;

/// A sentence of a kind that is read. Loggers put their own text, and receivers binary messages, around it.
class Sentence {
 public:
  /// Takes the next one from a line. False if there is none.
  bool take(std::string_view& line) {
    for (std::size_t start = line.find('$'); start != std::string_view::npos; start = line.find('$')) {
      line.remove_prefix(start + 1);
      // Two letters name the talker; P starts a maker's own sentence.
      if (line.size() < 6 || line[0] == 'P' || line.find_first_of(",*$") != 5 || line[5] != ',' ||
          !is_among(line.substr(2, 3), "GGA GNS RMC GST ZDA"))
        continue;
      split(line.substr(0, line.find('$')));
      return true;
    }
    return false;
  }

  bool sound() const { return sound_; }
  std::string_view kind() const { return fields_[0].substr(2); }
  std::string_view operator[](std::size_t field) const { return fields_[field]; }
  double number(std::size_t field) const { return plain_number(fields_[field]); }

  /// From "ddmm.mmm" in this field and its hemisphere in the next.
  double degrees(std::size_t field) const {
    const double whole = std::floor(number(field) / 100), minutes = number(field) - 100 * whole;
    if (!(minutes <= 60) || !is_among(fields_[field + 1], "N S E W")) return no_number;
    return (is_among(fields_[field + 1], "S W") ? -1 : 1) * (whole + minutes / 60);
  }

  /// From "hhmmss.ss".
  double time_of_day() const {
    const double digits = number(1);
    if (!(digits >= 0 && digits < 240'000)) return no_number;
    return 3600 * std::floor(digits / 10'000) + 60 * std::fmod(std::floor(digits / 100), 100) +
           std::fmod(digits, 100);
  }

 private:
  void split(std::string_view text) {
    const std::size_t star = text.find('*');
    std::string_view body = text.substr(0, star);
    unsigned sum = 0, written = 0;
    for (const char letter : body) sum ^= static_cast<unsigned char>(letter);
    const auto commas = std::count(body.begin(), body.end(), ',');
    for (std::string_view& field : fields_) field = take_item(body, ',');
    if (star == std::string_view::npos) {
      // Without a checksum, only the number of fields shows that it is whole.
      sound_ = commas >= (kind() == "GGA" ? 14 : kind() == "GST" ? 8 : kind() == "ZDA" ? 6 : 11);
      return;
    }
    const std::string_view digits = text.substr(star + 1, 2);
    const char* end = std::from_chars(digits.data(), digits.data() + digits.size(), written, 16).ptr;
    sound_ = end - digits.data() == 2 && written == sum;
  }

  std::array<std::string_view, 13> fields_;
  bool sound_ = false;
};

/// What the sentences with one time of day say.
struct NmeaEpoch {
  double time_of_day = no_number;
  std::uint64_t line = 0;
  std::optional<Point> place;
  bool has_height = false;  ///< `place` is from a sentence that has a field for it
  double geoid_height = no_number;
  Accuracy accuracy;
  std::optional<double> midnight;  ///< Unix time

  void take(const Sentence& sentence) {
    const std::string_view kind = sentence.kind();
    // Dead reckoning (6, E) and a position that was typed in (7, M) are no fix.
    if (kind == "GGA" || kind == "GNS") {
      const bool valid = kind == "GGA" ? is_among(sentence[6], "1 2 3 4 5 8 9")
                                       : sentence[6].find_first_of("ADFPRS") != std::string_view::npos;
      place = valid ? Point{sentence.degrees(2), sentence.degrees(4), sentence.number(9)} : nowhere;
      geoid_height = sentence.number(kind == "GGA" ? 11 : 10);
      has_height = true;
    } else if (kind == "RMC") {
      const bool valid = sentence[2] == "A" && !is_among(sentence[12], "E M N");
      if (!has_height) place = valid ? Point{sentence.degrees(3), sentence.degrees(5), no_number} : nowhere;
      if (const std::string_view date = sentence[9]; date.size() == 6)
        set_date((date[4] < '8' ? "20" : "19") + std::string(date.substr(4)), date.substr(2, 2),
                 date.substr(0, 2));
    } else if (kind == "ZDA") {
      set_date(std::string(sentence[4]), sentence[3], sentence[2]);
    } else {
      accuracy = {std::max(stated(sentence.number(6)), stated(sentence.number(7))),
                  stated(sentence.number(8))};
    }
  }

  void set_date(std::string year, std::string_view month, std::string_view day) {
    midnight = read_clock_time(year.append("-").append(month).append("-").append(day).append("T00:00:00"));
  }
};

/// Gives epochs their days, and spools them. Times count from the first fix's midnight.
class NmeaTrack {
 public:
  NmeaTrack(const InputFile& file, LogRemarks& remarks)
      : robot_(file.robot()), remarks_(remarks), spool_(file.kind, file.name, remarks) {}

  void add(const NmeaEpoch& epoch) {
    const bool has_fix = epoch.place && !std::isnan((*epoch.place)[0]);
    // Until its first fix, a receiver's time and date are guesses.
    if (!has_fix && !last_time_) {
      if (epoch.place) ++remarks_.set_aside["no fix yet"];
      return;
    }
    double time = epoch.time_of_day;
    time += seconds_a_day * std::round((last_time_.value_or(time) - time) / seconds_a_day);
    if (epoch.midnight && (has_fix || !epoch.place)) {
      first_midnight_ = first_midnight_.value_or(*epoch.midnight - std::round(time - epoch.time_of_day));
      time = *epoch.midnight - *first_midnight_ + epoch.time_of_day;
    }
    last_time_ = time;
    if (!epoch.place) return;
    NamedSample fix = geodetic_fix(robot_, time, *epoch.place, HeightDatum::sea_level, epoch.accuracy);
    fix.geoid_height = epoch.geoid_height;
    // Without a model of the geoid, a receiver gives heights above the ellipsoid, and a converter either
    // kind.
    if (epoch.geoid_height == 0) fix.datum = HeightDatum::unknown;
    spool_.add(fix, {epoch.line});
  }

  bool has_fix() const { return last_time_.has_value(); }
  bool has_date() const { return first_midnight_.has_value(); }
  Table table() { return spool_.table("line", shifted_by(first_midnight_.value_or(0))); }

 private:
  std::string robot_;
  LogRemarks& remarks_;
  Spool spool_;
  std::optional<double> last_time_, first_midnight_;
};

}  // namespace

bool has_nmea_sentence(std::string_view line) {
  for (Sentence sentence; sentence.take(line);) {
    if (sentence.sound()) return true;
  }
  return false;
}

void add_nmea(const InputFile& file, Inputs& inputs) {
  NmeaTrack track(file, inputs.remarks);
  NmeaEpoch epoch;
  Lines lines(file.bytes, file.name);
  std::uint64_t broken = 0;
  for (std::string_view line; lines.next(line);) {
    for (Sentence sentence; sentence.take(line);) {
      broken += sentence.sound() ? 0U : 1U;
      if (!sentence.sound() || std::isnan(sentence.time_of_day())) continue;
      if (sentence.time_of_day() != epoch.time_of_day) {
        track.add(std::exchange(epoch, {}));
        epoch.time_of_day = sentence.time_of_day();
        epoch.line = lines.number();
      }
      epoch.take(sentence);
    }
  }
  track.add(epoch);
  if (broken > 0)
    inputs.remarks.warn(file.name + ": passed over " + counted(broken, "sentence") +
                        " cut short or with a wrong checksum.");
  if (!track.has_fix())
    throw std::runtime_error(file.name + " is NMEA, but no GGA, GNS or RMC sentence in it has a fix");
  if (!track.has_date()) {
    inputs.remarks.warn(
        file.name + " has no RMC or ZDA sentence to give the date, so its times count from midnight UTC.");
  }
  inputs.tables.push_back(track.table());
}

}  // namespace rangeguard::tools
