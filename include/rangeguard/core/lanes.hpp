// A vector register's worth of numbers, one for each of several robots or links. Arithmetic, comparisons,
// logic and `?:` work on it as on one number, so a formula is written once for both.
#pragma once

#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>

#include "rangeguard/core/register.hpp"

namespace rangeguard::detail {

template <class Scalar>
using Lanes = typename Register<Scalar>::Type;

template <class Scalar>
inline constexpr std::size_t lane_count = sizeof(Lanes<Scalar>) / sizeof(Scalar);

/// What a comparison of such numbers gives.
template <class Number>
using MaskOf = decltype(std::declval<Number>() < std::declval<Number>());

using Floats = Lanes<float>;
using Mask = MaskOf<Floats>;

template <class Number>
auto lane(const Number& number, [[maybe_unused]] std::size_t k) {
  if constexpr (std::is_arithmetic_v<Number>) {
    return number;
  } else {
    return number[k];
  }
}

/// The type of one lane.
template <class Number>
using ScalarIn = decltype(lane(std::declval<Number>(), 0));

template <class Number, class Value>
void set_lane(Number& number, [[maybe_unused]] std::size_t k, Value value) {
  if constexpr (std::is_arithmetic_v<Number>) {
    number = Number(value);
  } else {
    number[k] = ScalarIn<Number>(value);
  }
}

/// The same value in every lane.
template <class Number = Floats>
Number splat(double value) {
  if constexpr (std::is_constructible_v<Number, double>) {
    return Number(value);
  } else {
    return ScalarIn<Number>(value) - Number{};
  }
}

template <class Work, unsigned... K>
void unrolled(const Work& work, std::integer_sequence<unsigned, K...> /*numbers*/) {
  (work(K), ...);
}

/// Calls work(0) to work(Count - 1) without a loop, so that what they index can stay in registers.
template <std::size_t Count, class Work>
void unrolled(const Work& work) {
  unrolled(work, std::make_integer_sequence<unsigned, Count>{});
}

template <class Number, class Value, std::size_t... Lane>
Number collect(const Value& value, std::index_sequence<Lane...> /*lanes*/) {
  return Number{ScalarIn<Number>(value(Lane))...};
}

/// Lane k takes value(k).
template <class Number, class Value>
Number collect(const Value& value) {
  constexpr std::size_t lanes = std::is_arithmetic_v<Number> ? 1 : lane_count<ScalarIn<Number>>;
  return collect<Number>(value, std::make_index_sequence<lanes>{});
}

/// Over the lanes.
inline double sum(Floats floats) {
  return double(fold(floats, [](auto a, auto b) { return a + b; }));
}

template <class Number>
Number greater(Number a, Number b) {
  return b > a ? b : a;
}

}  // namespace rangeguard::detail
