// Holds a flight's verdicts against its truth.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "common/epoch.hpp"
#include "simulation/field/rate.hpp"
#include "simulation/field/world.hpp"

namespace rangeguard::tools::field {

/// | measure        | share of                                        | that are                          |
/// |----------------|-------------------------------------------------|-----------------------------------|
/// | false_healthy  | verdicts on robots past the limit, or long lost | healthy                           |
/// | false_faulty   | verdicts on bodies within half the limit        | faulty                            |
/// | outside_bounds | all verdicts                                    | farther off than their bounds     |
/// | false_alarm    | epochs with nothing wrong                       | the start of an alarm             |
/// | missed         | flights with a robot long past twice the limit  | never alarmed                     |
/// | cleared        | verdicts on robots within half the limit        | healthy                           |
/// | named          | verdicts on robots past twice the limit         | faulty                            |
/// | located        | verdicts on lost robots                         | within the limit, and bounded     |
/// | mirrored       | verdicts that would be wrong                    | on a mirror image, so not counted |
enum Measure : std::uint8_t {
  false_healthy,
  false_faulty,
  outside_bounds,
  false_alarm,
  missed,
  cleared,
  named,
  located,
  mirrored,
};
inline constexpr std::size_t measure_count = 9;
inline constexpr std::array<Measure, 4> wrong_verdicts = {false_healthy, false_faulty, outside_bounds,
                                                          false_alarm};

const char* to_string(Measure measure);

/// Lengths in alert limits, on a log scale from 1/100 to 100. The end bins take what lies beyond.
struct LengthBins {
  static constexpr double least = 0.01;
  static constexpr std::size_t per_decade = 16;
  static constexpr std::size_t count = 4 * per_decade;

  static std::size_t of(double length);
  static double low_edge(double bin) { return least * std::pow(10.0, bin / per_decade); }
};

/// Verdicts by how wrong they were.
struct Histograms {
  using Bins = std::array<std::uint64_t, LengthBins::count>;
  std::array<Bins, LengthBins::count>
      bounded{};                    ///< by horizontal bound, then by the corrected position's error
  std::array<Bins, 3> by_status{};  ///< by `Status`, then by the claim's lasting error

  void add(const Histograms& other);
};

/// Consecutive wrong verdicts of one kind on one body.
struct Lapse {
  Measure measure = false_healthy;
  RobotId body = 0;  ///< none for an alarm
  std::size_t first = 0;
  std::size_t last = 0;  ///< epochs
};

struct Score {
  std::array<Count, measure_count> counts{};
  std::optional<std::size_t> epochs_to_alarm;  ///< from the first error past the limit, if an alarm was due
  std::vector<Lapse> lapses;
  Histograms histograms;
};

class Scorer {
 public:
  explicit Scorer(const World& world) : world_(world), streaks_(world.bodies.size()) {}

  /// Takes every epoch in turn, from the first.
  void add(const Epoch& epoch);
  const Score& finish();

 private:
  /// For how many epochs a body's error has been so.
  struct Streaks {
    std::size_t small = 0;  ///< within half the limit
    std::size_t past_limit = 0;
    std::size_t large = 0;  ///< past twice the limit
  };

  void follow_error(RobotId id);
  void score_robot(const RobotRow& row);
  void score_lost(const RobotRow& row, double miss);
  void score_alarm(bool alarm);
  bool shows_in_a_link(RobotId id) const;
  bool has_been_honest(RobotId id) const;
  bool is_mirror_image(RobotId id) const;
  void count(Measure measure, RobotId id, bool wrong);
  double now() const { return double(epoch_) / epochs_per_second; }

  const World& world_;
  std::vector<Streaks> streaks_;
  std::vector<const RobotRow*> rows_;  // by id
  std::size_t epoch_ = 0;
  std::size_t calm_from_ = 0;  // the epoch from which no honest error excuses an alarm
  std::optional<std::size_t> first_error_;
  std::optional<std::size_t> first_alarm_;  // at or after `first_error_`
  bool alarm_due_ = false;
  bool alarm_ = false;
  Score score_;
};

}  // namespace rangeguard::tools::field
