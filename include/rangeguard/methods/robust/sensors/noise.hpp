#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>

#include "rangeguard/core/vector.hpp"

namespace rangeguard::detail {

/// Lasting error of ranges beyond the stated noise, in m². It may grow with the square of the distance, as a
/// camera's does.
struct ExtraNoise {
  double typical = 0;
  double least = 0;
  double per_square = 0;
  double pivot = 0;  ///< the squared distance at which it is typical

  double at(double distance) const {
    return (std::max)(typical + per_square * (distance * distance - pivot), least);
  }
};

/// Learns it from samples of up to `Most` links. It takes quantiles, so that blocked links and faults hardly
/// count.
template <std::size_t Most>
class NoiseLearner {
 public:
  void add(double distance, double squared_residual, double stated_variance) {
    sample_[count_++] = {square(distance), squared_residual - stated_variance, stated_variance};
  }

  /// Moves the share `gain` of the way toward the sample, and empties it. Once `settled` it grows only
  /// slowly.
  ExtraNoise learn(double gain, bool settled, double most) {
    const auto first = sample_.begin();
    const auto middle = first + std::ptrdiff_t(count_ / 2);
    const auto last = first + std::ptrdiff_t(std::exchange(count_, 0));
    std::nth_element(first, middle, last, [](const Link& a, const Link& b) { return a.square < b.square; });
    follow(near_, summarize(first, middle), gain, settled);
    follow(far_, summarize(middle, last), gain, settled);
    follow(all_, summarize(first, last), gain, settled);

    ExtraNoise noise{beyond_chance(all_, most), beyond_chance(near_, most), 0, all_.square};
    const double growth = beyond_chance(far_, most) - noise.least;
    if (growth > noise.least && far_.square > near_.square)
      noise.per_square = growth / (far_.square - near_.square);
    noise.least = (std::min)(noise.least, noise.typical);
    return noise;
  }

 private:
  struct Link {
    double square = 0;  ///< of its distance
    double excess = 0;  ///< its squared residual less `stated`
    double stated = 0;
  };

  /// A small sample gives the next lower quantile, and one or two links give none.
  template <class Iterator>
  static Link summarize(Iterator first, Iterator last) {
    constexpr double within_a_sigma = 0.683;
    const auto count = double(last - first);
    if (count < 3) return {};
    const Iterator quantile = first + std::ptrdiff_t(within_a_sigma * count) - 1 + std::ptrdiff_t(count > 8);
    std::nth_element(first, quantile, last, [](const Link& a, const Link& b) { return a.excess < b.excess; });
    Link summary{0, quantile->excess, 0};
    for (; first != last; ++first) {
      summary.square += first->square / count;
      summary.stated += first->stated / count;
    }
    return summary;
  }

  static void follow(Link& learned, const Link& seen, double gain, bool settled) {
    if (seen.stated == 0) return;
    const double change = seen.excess - learned.excess;
    const double most = 2 * (seen.stated + (std::max)(learned.excess, 0.0));
    learned.excess += gain * (settled ? (std::min)(change, most) : change);
    learned.square =
        learned.stated == 0 ? seen.square : learned.square + gain * (seen.square - learned.square);
    learned.stated = seen.stated;
  }

  /// A quantile of a few lasting errors is itself uncertain by about half.
  static double beyond_chance(const Link& learned, double most) {
    return std::clamp(2 * learned.excess - learned.stated, 0.0, std::clamp(learned.excess, 0.0, most));
  }

  std::array<Link, Most> sample_{};
  std::size_t count_ = 0;
  Link near_;
  Link far_;
  Link all_;
};

}  // namespace rangeguard::detail
