#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace rangeguard::detail {

/// Learns whether a link's sound readings can repeat exactly. Those of a coarse radio do, and so do those of
/// a simulation without noise. Where readings are fine and noisy, a repeat is an old reading sent again, by a
/// logger that holds it or a radio that hangs.
class Repeats {
 public:
  static constexpr double rounding = 0.02;  ///< sigmas, which printing may add or take away

  /// Takes a reading that differs from the last by `change`, and from what was expected by `innovation`.
  void note(double change, double innovation, double sigma) {
    // Euclid's algorithm, one step at a time, finds the grid that the readings lie on.
    const double rest =
        resolution_ == 0 ? std::abs(change) : std::abs(std::remainder(change, double(resolution_)));
    const bool on_grid = rest <= rounding * sigma;
    if (!fine_ && !on_grid) resolution_ = float(rest);
    on_grid_ = on_grid ? (std::min)(static_cast<std::int8_t>(on_grid_ + 1), enough) : std::int8_t{0};
    changing_ = true;
    fine_ = fine_ || (resolution_ > 0 && double(resolution_) < coarse * sigma);

    // Motion that the claims miss changes smoothly. Noise keeps changing its sign.
    const std::int8_t side = innovation > rounding * sigma ? 1 : innovation < -rounding * sigma ? -1 : 0;
    if (reversals_ < enough) reversals_ = side == 0 ? 0 : side == -side_ ? reversals_ + 1 : reversals_;
    side_ = side;
  }

  /// A reading has differed from the last.
  bool is_changing() const { return changing_; }
  bool is_coarse() const { return !fine_ && on_grid_ >= enough; }
  bool rules_out_repeats() const { return fine_ && reversals_ >= enough; }

 private:
  static constexpr double coarse = 0.25;  ///< sigmas; on a finer grid under a tenth of sound readings repeat

  static constexpr std::int8_t enough = 2;  ///< readings that bear something out

  float resolution_ = 0;  ///< m
  bool changing_ = false;
  bool fine_ = false;

  std::int8_t on_grid_ = 0;
  std::int8_t side_ = 0;
  std::int8_t reversals_ = 0;
};

}  // namespace rangeguard::detail
