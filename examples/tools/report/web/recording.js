// The data of a report, as recording.cpp writes it.

/**
 * @typedef {object} Robot or anchor, which has nothing for each slice
 * @property {string} name
 * @property {string} status one digit for each slice, a place in STATUS_NAMES
 * @property {string} reasons one digit in base 36 for each slice, a place in the recording's `reasons`
 * @property {number} reason the commonest while it was unverified
 * @property {number} outages times that it lost its fix
 * @property {number} unplacedEpochs faulty, with no bound
 * @property {(number | null)[]} integrity one for each slice
 * @property {number} epochs @property {number} faultyEpochs @property {number} unverifiedEpochs
 * @property {number} lastSeen @property {number} rangeBias
 * @property {number} alarms the next four are there only if it has any
 * @property {number} firstFaulty @property {number} lastFaulty @property {number} worstTime
 * @property {number} worstError zero if it was never placed past the limit
 *
 * @typedef {object} Frame
 * @property {number} time @property {boolean} alarm
 * @property {number[][]} rows robot, status, reported x y z, correction x y z, horizontal and vertical bound, reason
 * @property {number[][]} anchors the same
 * @property {number[]} links pairs of robots, flattened
 * @property {number[]} suspect the same
 *
 * @typedef {object} SuspectLink
 * @property {string} sensor @property {string} from @property {string} to
 * @property {number} epochs @property {number} first @property {number} last @property {number} excess
 * @property {boolean} bothWays
 *
 * @typedef {object} Recording
 * @property {boolean} live @property {string} source @property {string[]} warnings @property {string} method
 * @property {number} dimension @property {number} alertLimit @property {number} positionSigma @property {number} rangeSigma
 * @property {number} origin what was taken off every time
 * @property {string} originText @property {string[]} notes @property {string} advice @property {string[]} reasons
 * @property {number} start @property {number} end @property {number} period
 * @property {number} epochs @property {number} alarmEpochs @property {number} verdicts @property {number} healthyVerdicts
 * @property {{epochs: number, start: number[], end: number[], integrity: number[], alarm: string}} slices
 * @property {Robot[]} robots @property {Robot[]} anchors @property {Frame[]} frames
 * @property {SuspectLink[]} suspectLinks
 * @property {number} suspectLinkCount
 * @property {{cause: string, count: number}[]} setAside
 */

const STATUS_NAMES = ["absent", "healthy", "unverified", "faulty"];
const [HEALTHY, UNVERIFIED, FAULTY] = [1, 2, 3];
const NO_FIX = 4;  // a place in `reasons`

/** A robot or an anchor, by its place in a frame. @type {(report: Recording, place: number) => Robot} */
const bodyAt = ({ robots, anchors }, place) => robots[place] ?? anchors[place - robots.length];
