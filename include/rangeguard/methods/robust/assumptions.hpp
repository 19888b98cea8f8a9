// The default method's priors and thresholds. Lengths are in alert limits unless a unit is given. A number
// that only steers a search or a filter stands beside it.
#pragma once

namespace rangeguard::detail {

/// Negative log-probabilities, in nats. Every explanation is priced in these, so any two can be compared. A
/// reading that fits costs half its squared residual in sigmas.
namespace cost {

inline constexpr double fault = 12;        ///< a robot is wrong, and at one place out of all it could be
inline constexpr double shared_fault = 4;  ///< one more robot with the same offset, as under one spoofer
inline constexpr double shared_by_any =
    1;  ///< if it may reach any number: among three anchors, or as a rival
inline constexpr double seen_to_jump = 24;  ///< off those, since no sound claim jumps
inline constexpr double suspected = 7;      ///< off those, after a gap, a forgery or a better witness's word
inline constexpr double false_height = 4;   ///< its height is wrong as well

inline constexpr double sound_link = 0.5;    ///< on average
inline constexpr double blocked_link = 4.5;  ///< one link in 20 reads long, by any of some 5 noise widths
inline constexpr double wild_reading = 8;    ///< a link is wrong in any other way
inline constexpr double gross_reading = 3;  ///< more, at most; so no link costs a fault, and one names nobody
inline constexpr double unexplained_link = 3.5;  ///< of a robot that could be anywhere

inline constexpr double odd_radio = 5;    ///< a radio met for the first time has a bias unlike the others'
inline constexpr double odd_scale = 10;   ///< all ranges are off by a few percent or more
inline constexpr double odd_noise = 1.5;  ///< for each factor of e by which their variance passes that stated

inline constexpr double impossible = 1e6;

}  // namespace cost

/// By how many nats one explanation must beat another.
namespace odds {

inline constexpr double noise = 2;       ///< a difference that chance gives; no reason to change one's mind
inline constexpr double plausible = 3;   ///< an alternative with odds of 1 in 20 withholds a verdict
inline constexpr double decisive = 5;    ///< odds of 150 to 1 name a robot
inline constexpr double negligible = 7;  ///< bounds reach every alternative with odds above 1 in 1,000

}  // namespace odds

/// In standard deviations of a Gaussian.
namespace sigmas {

inline constexpr double strain = 2;        ///< sound links fit worse together in 1 epoch of 40
inline constexpr double agreement = 3.3;   ///< a sound reading lies beyond it once in 1,000
inline constexpr double step = 4;          ///< two sound readings differ by more once in 16,000
inline constexpr double protection = 4.5;  ///< a circular error passes a bound once in 25,000

}  // namespace sigmas

/// Agreeing links beyond those that it takes to fix a position. As in RAIM, one detects a bad link, and two
/// can tell which it is.
namespace redundancy {

inline constexpr int detects = 1;
inline constexpr int excludes = 2;
inline constexpr int ample = 3;  ///< it still excludes after the loss of a link

}  // namespace redundancy

namespace assume {

// Errors of position
inline constexpr double harmless = 0.5;        ///< an offset or a jump below this is no fault
inline constexpr double release = 0.85;        ///< a named robot stays so down to this, so as not to flicker
inline constexpr double drift = 1.0 / 8;       ///< per s: the sigma of how fast an error changes unseen
inline constexpr double fast_drift = 0.5;      ///< per s: bounds allow for this since their readings
inline constexpr double height_error = 0.5;    ///< sigma of a believed height, where links cannot see it
inline constexpr double trusted_sigma = 0.25;  ///< a stated accuracy excuses no more than this sigma
inline constexpr double unclaimed_height = 3;  ///< sigma of the height of a fix that has none
inline constexpr double shared_error = 2;      ///< located robots err together: their variances count twice
inline constexpr double worst_over_typical = 4;      ///< of a located robot's variances
inline constexpr double squared_shift_across = 0.4;  ///< a link, typically, of a shift up to the limit
inline constexpr double upright = 2;                 ///< an error with this slope is one of height

// Motion
inline constexpr double hardest_turn = 20;  ///< m/s²; a position that turns harder is another solution
inline constexpr double rate_memory = 0.2;  ///< s over which a correction's rate is learned, at least
inline constexpr double rate_memory_per_age = 2.5;  ///< of its readings, which it ages; less is unstable

// Memory, in seconds
inline constexpr double readmission =
    2;  ///< a claim that broke off must fit for so long to have a vote again
inline constexpr double jump_memory = 10;      ///< a jump counts against a robot that was never cleared
inline constexpr double self_report = 0.5;     ///< it counts that an agent called itself faulty
inline constexpr double search_period = 0.25;  ///< before a search that settled nothing is repeated
inline constexpr double settled_period = 1;    ///< between searches around a robot that fits
inline constexpr double settling = 2;          ///< of agreement, after which a calibration is known
inline constexpr double calibration_memory = 30;

// Readings
inline constexpr double independent_readings = 3;  ///< of one link, at most; real errors last for seconds
inline constexpr double lingering = 4;             ///< `max_age`s for which a robot with few links keeps them
inline constexpr double stamp_error = 0.05;        ///< s, sigma between a range and its stamp
inline constexpr double blocked_excess = 1.5;      ///< m, mean; less if the alert limit is under a metre
inline constexpr double blockage = 5;              ///< s, typical
inline constexpr double longest_blockage = 20;     ///< s; after it, a link that reads long is a contradiction
inline constexpr double longest_hold = 2;          ///< s for which a logger may repeat a reading
inline constexpr double largest_step = 5;          ///< m between readings, beyond motion; more is junk
inline constexpr double closing_speed = 40;        ///< m/s, at most, between two robots

// Radios
inline constexpr double bias_spread = 1.5;          ///< range sigmas between radios' biases
inline constexpr double learned_bias_error = 0.25;  ///< range sigmas that remain of one that was learned
inline constexpr double largest_bias = 0.8;         ///< of one radio, so that no bias hides an error
inline constexpr double largest_skew = 2;           ///< likewise
inline constexpr double bias_drift = 2.0 / 60;      ///< range sigmas a second, at most, once it is known
inline constexpr double wild_bias = 2;              ///< m, or the limit if less: as rare as a fault
inline constexpr double scale_spread = 0.01;        ///< sigma of the scale of calibrated radios
inline constexpr double largest_scale = 1.25;       ///< and its inverse; beyond them the unit is wrong

// The frame
inline constexpr unsigned frame_points = 3;  ///< with fewer, a swarm can be turned or mirrored about them
inline constexpr int anchors_per_fault = 4;  ///< beyond the first, one in so many may have moved

// The solver
inline constexpr double relative_rho = 0.6;      ///< ADMM's penalty over a link's weight
inline constexpr double least_rho_share = 0.25;  ///< of it, as ranges grow sharper than positions
/// The share of the positions' variance that ADMM adds to a link's. Much sharper links would leave the
/// swarm's rigid motions unsettled.
inline constexpr double tempering = 0.03;

}  // namespace assume

}  // namespace rangeguard::detail
