// The release of these headers. Release 0.1 has no such file, which __has_include can tell.
#pragma once

#define RANGEGUARD_VERSION_MAJOR 0
#define RANGEGUARD_VERSION_MINOR 2
#define RANGEGUARD_VERSION_PATCH 0
#define RANGEGUARD_VERSION_STRING "0.2.0"

/// Whether this is the given release or a later one. It works in `#if`.
#define RANGEGUARD_VERSION_AT_LEAST(x, y, z)                          \
  (RANGEGUARD_VERSION_MAJOR != (x)   ? RANGEGUARD_VERSION_MAJOR > (x) \
   : RANGEGUARD_VERSION_MINOR != (y) ? RANGEGUARD_VERSION_MINOR > (y) \
                                     : RANGEGUARD_VERSION_PATCH >= (z))

namespace rangeguard {

inline constexpr int version_major = RANGEGUARD_VERSION_MAJOR;
inline constexpr int version_minor = RANGEGUARD_VERSION_MINOR;
inline constexpr int version_patch = RANGEGUARD_VERSION_PATCH;
inline constexpr const char* version_string = RANGEGUARD_VERSION_STRING;

}  // namespace rangeguard
