#pragma once

#include <algorithm>
#include <cmath>

#include "rangeguard/methods/robust/standing.hpp"
#include "rangeguard/methods/robust/survey.hpp"

namespace rangeguard::detail {

/// Where a robot's links alone put it, without its claim, and how surely.
template <int Dim>
class LinkFix {
 public:
  using Point = Vector<Dim>;

  /// `offset` is where the survey was made. A height that the links cannot see is taken as claimed, with the
  /// variance `height`. `bias` is the variance of what remains of its radio's bias.
  LinkFix(const Survey<Dim>& survey, const Point& offset, double height, double bias, double limit) {
    const double ridge =
        1 / square(2 * survey.length + limit);  // in any direction, links hold it within their length
    covariance_ = survey.information.plus_diagonal(ridge, ridge, ridge).inverse();
    free_ = fix_ = offset + covariance_.times(survey.pull);
    covariance_.add(covariance_.times(survey.lever), bias);
    vertical_variance_ = covariance_.zz;
    if constexpr (Dim == 3) {
      const Point column(covariance_.xz, covariance_.yz, covariance_.zz);
      const double gain = 1 / (covariance_.zz + height);
      fix_ -= gain * fix_.z() * column;
      covariance_.add(column, -gain);
    }
    const double half_difference = (covariance_.xx - covariance_.yy) / 2;
    const double spread = std::sqrt(square(half_difference) + square(covariance_.xy));
    minor_ = (std::max)((covariance_.xx + covariance_.yy) / 2 - spread, 0.0);
    major_ = minor_ + 2 * spread;
  }

  /// From the claim.
  const Point& offset() const { return fix_; }
  double height() const { return Dim == 3 ? free_[Dim - 1] : 0; }
  /// Horizontally, in the worst direction.
  Spread variance() const { return {major_, vertical_variance_}; }

  /// The error that the links cannot rule out, by this many sigmas. It counts a height only where they see
  /// one.
  double largest_error(double by, bool has_height) const {
    const double squared = horizontal_squared(fix_);
    const double along = covariance_.xx * square(fix_.x()) + 2 * covariance_.xy * fix_.x() * fix_.y() +
                         covariance_.yy * square(fix_.y());
    // The farthest point of the ellipse lies about along the fix, or at the end of its major axis.
    const double on_major =
        major_ > minor_ ? std::clamp((along - minor_ * squared) / (major_ - minor_), 0.0, squared) : squared;
    const double by_axis = square(std::sqrt(on_major) + by * std::sqrt(major_)) + squared - on_major;
    const double by_fix = squared > 0 ? square(squared + by * std::sqrt(std::abs(along))) / squared : 0;
    const bool seen = has_height && square(height()) > square(sigmas::step) * vertical_variance_;
    return std::sqrt((std::max)(by_axis, by_fix) +
                     (seen ? square(std::abs(height()) + by * std::sqrt(vertical_variance_)) : 0));
  }

 private:
  Symmetric<Dim> covariance_;
  Point fix_;
  Point free_;
  double vertical_variance_;
  double minor_;
  double major_;
};

/// Protection levels: the truth lies within these of the corrected position, under the explanation held and
/// under each rival within `reach`. `carry` is the variance from carrying the claim to the epoch's time, and
/// `drift` how far the error may have moved since the readings.
template <int Dim>
Spread protection_levels(const LinkFix<Dim>& fix, double inflation, const Survey<Dim>& survey,
                         const Vector<Dim>& correction, const Spread& reach, double carry, double drift) {
  const double apart = std::sqrt(horizontal_squared(Vector<Dim>(fix.offset() - correction)));
  Spread bounds{(std::max)(apart, reach.horizontal) + drift +
                    sigmas::protection * std::sqrt(inflation * fix.variance().horizontal + carry),
                0};
  if constexpr (Dim == 3) {
    const double noise = sigmas::protection * std::sqrt(inflation * fix.variance().vertical + carry);
    // Ranges to a flat formation bend back beyond its plane, so from near it they reach the mirror image too.
    const double above =
        survey.range_weight > 0 ? survey.length * std::abs(survey.lever.z()) / survey.range_weight : 0;
    bounds.vertical = (std::max)(std::abs(fix.height() - correction.z()), reach.vertical) + drift + noise +
                      (2 * noise > above ? 2 * above : 0);
  }
  return bounds;
}

}  // namespace rangeguard::detail
