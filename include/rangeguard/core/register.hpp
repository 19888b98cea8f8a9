// The processor's vector registers. Only this file knows an instruction set. Without one, or where Eigen is
// told to use none, a register is one number.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>

#if defined(EIGEN_DONT_VECTORIZE) || !defined(__GNUC__)
#elif defined(__AVX__)
#include <immintrin.h>
#define RANGEGUARD_REGISTER_BYTES 32
#elif defined(__SSE2__)
#include <emmintrin.h>
#define RANGEGUARD_REGISTER_BYTES 16
#elif defined(__aarch64__)
#include <arm_neon.h>
#define RANGEGUARD_REGISTER_BYTES 16
#endif

namespace rangeguard::detail {

template <class Scalar>
struct Register {
  using Type = Scalar;
};

/// Of a number that is not negative. The compiler must be shown that, or it tests whether to set errno. For
/// the same reason a loop over std::sqrt stays scalar, so registers have overloads of their own.
template <class Scalar>
Scalar square_root(Scalar number) {
  return std::sqrt(std::abs(number));
}

/// Whether a comparison holds in any lane.
inline bool any(bool holds) {
  return holds;
}

template <class Combine>
float fold(float number, const Combine& /*combine*/) {
  return number;
}

#ifdef RANGEGUARD_REGISTER_BYTES

template <>
struct Register<float> {
  using Type [[gnu::vector_size(RANGEGUARD_REGISTER_BYTES)]] = float;
};
template <>
struct Register<double> {
  using Type [[gnu::vector_size(RANGEGUARD_REGISTER_BYTES)]] = double;
};
template <>
struct Register<std::int32_t> {
  using Type [[gnu::vector_size(RANGEGUARD_REGISTER_BYTES)]] = std::int32_t;
};

using FloatRegister = Register<float>::Type;
using DoubleRegister = Register<double>::Type;

/// `pick` numbers the lanes of `a` from 0 and those of `b` after them.
template <int... Pick>
FloatRegister shuffle(FloatRegister a, FloatRegister b) {
#ifdef __clang__
  return __builtin_shufflevector(a, b, Pick...);
#else
  return __builtin_shuffle(a, b, Register<std::int32_t>::Type{Pick...});
#endif
}

// clang-format off
#if defined(__AVX__)

inline FloatRegister square_root(FloatRegister x) { return _mm256_sqrt_ps(x); }
inline DoubleRegister square_root(DoubleRegister x) { return _mm256_sqrt_pd(x); }
template <class Mask> bool any(Mask holds) { return _mm256_movemask_ps(FloatRegister(holds)) != 0; }

#elif defined(__SSE2__)

inline FloatRegister square_root(FloatRegister x) { return _mm_sqrt_ps(x); }
inline DoubleRegister square_root(DoubleRegister x) { return _mm_sqrt_pd(x); }
template <class Mask> bool any(Mask holds) { return _mm_movemask_ps(FloatRegister(holds)) != 0; }

#else

inline FloatRegister square_root(FloatRegister x) { return vsqrtq_f32(x); }
inline DoubleRegister square_root(DoubleRegister x) { return vsqrtq_f64(x); }
template <class Mask> bool any(Mask holds) { return vmaxvq_u32(uint32x4_t(holds)) != 0; }

#endif
// clang-format on

/// Each group of four lanes takes the 16 bytes at `offset` from its own address: at[0], then at[4].
inline FloatRegister load_quads(const void* const* at, std::size_t offset) {
  const auto quad = [&](std::size_t k) {
    using Quad [[gnu::vector_size(16)]] = float;
    Quad loaded;
    std::memcpy(&loaded, static_cast<const char*>(at[k]) + offset, sizeof loaded);
    return loaded;
  };
#ifdef __AVX__
  return _mm256_insertf128_ps(_mm256_castps128_ps256(quad(0)), quad(4), 1);
#else
  return quad(0);
#endif
}

/// Lanes A and B of `a`, and C and D of `b`, within each group of four.
template <int A, int B, int C, int D>
FloatRegister shuffle_quads(FloatRegister a, FloatRegister b) {
#ifdef __AVX__
  return shuffle<A, B, C + 8, D + 8, A + 4, B + 4, C + 12, D + 12>(a, b);
#else
  return shuffle<A, B, C + 4, D + 4>(a, b);
#endif
}

/// Combines all lanes, in pairs.
template <class Combine>
float fold(FloatRegister x, const Combine& combine) {
#ifdef __AVX__
  x = combine(x, shuffle<4, 5, 6, 7, 0, 1, 2, 3>(x, x));
#endif
  x = combine(x, shuffle_quads<2, 3, 0, 1>(x, x));
  return combine(x, shuffle_quads<1, 0, 3, 2>(x, x))[0];
}

/// Of the 4x4 matrix in each group of four lanes.
inline std::array<FloatRegister, 4> transposed(FloatRegister a, FloatRegister b, FloatRegister c,
                                               FloatRegister d) {
  const FloatRegister ab_front = shuffle_quads<0, 1, 0, 1>(a, b);
  const FloatRegister ab_back = shuffle_quads<2, 3, 2, 3>(a, b);
  const FloatRegister cd_front = shuffle_quads<0, 1, 0, 1>(c, d);
  const FloatRegister cd_back = shuffle_quads<2, 3, 2, 3>(c, d);
  return {shuffle_quads<0, 2, 0, 2>(ab_front, cd_front), shuffle_quads<1, 3, 1, 3>(ab_front, cd_front),
          shuffle_quads<0, 2, 0, 2>(ab_back, cd_back), shuffle_quads<1, 3, 1, 3>(ab_back, cd_back)};
}

#endif

}  // namespace rangeguard::detail
