#pragma once

namespace rangeguard {

/// The sigmas that a receiver states with a fix, in metres. They count where they are worse than the options
/// say. Zero states nothing, and an infinite `vertical` is a fix without a height.
struct Accuracy {
  double horizontal = 0;  ///< per axis
  double vertical = 0;
};

}  // namespace rangeguard
