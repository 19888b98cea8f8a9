#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace rangeguard::tools {

/// Runs of consecutive epochs in which something held. It keeps the first few.
class Spells {
 public:
  struct Spell {
    double from = 0;
    double to = 0;
    std::uint64_t sized_epochs = 0;
    double size_sum = 0;
    double largest = 0;
  };

  /// `epoch` is its number. A size of zero is none.
  void add(std::uint64_t epoch, double time, double size = 0) {
    if (epochs_++ == 0 || epoch != last_epoch_ + 1) {
      if (++count_ <= most_kept) first_.push_back({time, time, 0, 0, 0});
    }
    last_epoch_ = epoch;
    last_time_ = time;
    if (count_ > most_kept) return;
    Spell& spell = first_.back();
    spell.to = time;
    spell.sized_epochs += size > 0 ? 1 : 0;
    spell.size_sum += size;
    spell.largest = std::max(spell.largest, size);
  }

  const std::vector<Spell>& first() const { return first_; }
  std::uint64_t count() const { return count_; }
  std::uint64_t epochs() const { return epochs_; }
  double last_time() const { return last_time_; }
  bool holds_at(std::uint64_t epoch) const { return epochs_ > 0 && last_epoch_ == epoch; }

 private:
  static constexpr std::size_t most_kept = 4;

  std::vector<Spell> first_;
  std::uint64_t count_ = 0;
  std::uint64_t epochs_ = 0;
  std::uint64_t last_epoch_ = 0;
  double last_time_ = 0;
};

}  // namespace rangeguard::tools
