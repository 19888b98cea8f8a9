// What stands for a robot or an anchor on the map, and its verdict in words.

/**
 * @typedef {object} Mark
 * @property {Robot} robot @property {number} status @property {number[]} row
 * @property {boolean} anchor @property {boolean} lost
 * @property {boolean} placed whether its correction means anything
 * @property {number[]} reported @property {number[]} shown on the two axes in view
 * @property {string} remark follows its name
 */

/** The paper's method places every robot, and bounds none. @type {(row: number[], report: Recording) => boolean} */
const isPlaced = (row, report) => row[8] !== null || report.method === "paper";

/** By place. One that has never had a position gets none. @type {(frame: Frame, report: Recording, axes: number[]) => Map<number, Mark>} */
function marksOf(frame, report, axes) {
  return new Map([...frame.rows, ...frame.anchors].filter((row) => row[2] !== null).map((row) => {
    const [place, status] = row;
    const [lost, placed] = [row[10] === NO_FIX, isPlaced(row, report)];
    const claim = axes.map((axis) => row[2 + axis]);
    const shown = placed && (status === FAULTY || lost) ? axes.map((axis) => row[2 + axis] + row[5 + axis]) : claim;
    const remark = lost ? (placed ? " (no fix)" : " (lost)") : status === FAULTY && !placed ? " (not placed)" : "";
    const anchor = place >= report.robots.length;
    return [place, { robot: bodyAt(report, place), status, row, anchor, lost, placed, reported: lost ? shown : claim, shown, remark }];
  }));
}

/** @type {(robot: Robot, row: number[] | undefined, report: Recording) => string} */
function describeRow(robot, row, report) {
  if (!row) return `${spokenName(robot)} is not reporting.`;
  const [place, status, , , , dx, dy, dz, horizontal, vertical, reason] = row;
  const anchor = place >= report.robots.length;
  const name = anchor ? `Anchor ${robot.name}` : spokenName(robot);
  if (anchor && status === UNVERIFIED && reason === 0) return `${name}, as surveyed.`;
  const verdict = `${name} is ${STATUS_NAMES[status]}${status === UNVERIFIED ? `: ${report.reasons[reason]}` : ""}.`;
  if (!isPlaced(row, report)) return `${verdict} Its ranges cannot place it.`;
  const bounds = `Bounds: ${metres(horizontal)} horizontal${report.dimension === 3 ? `, ${metres(vertical)} vertical` : ""}.`;
  if (reason === NO_FIX) return `${verdict} Its neighbours locate it. ${bounds}`;
  const correction = [dx, dy, dz].slice(0, report.dimension).map((axis) => figures(axis ?? NaN)).join(", ");
  const mended = status === FAULTY && Math.hypot(dx, dy, dz) < report.alertLimit;
  return `${verdict} ${mended ? "It is back within the limit, and is cleared once that lasts. " : ""}Correction (${correction}) m. ${bounds}`;
}

/**
 * A dot, or a triangle for an anchor. An outline stands for a position that is not to be believed.
 * @param {CanvasRenderingContext2D} pen @param {Mark} mark @param {Record<string, string>} tones
 * @param {{at: number[], claim: number[], radius: number, scale: number, chosen: boolean}} pixels
 */
function drawMark(pen, { status, anchor, lost, placed, row }, { at, claim, radius, scale, chosen }, tones) {
  const colour = lost ? tones.lost : anchor && status !== FAULTY ? tones.ink : tones[STATUS_NAMES[status]];
  /** @type {(centre: number[], size: number, fill: string, edge: string) => void} */
  const shape = ([x, y], size, fill, edge) => {
    Object.assign(pen, { fillStyle: fill, strokeStyle: edge, lineWidth: 1.5 });
    pen.beginPath();
    if (anchor) for (const [dx, dy] of [[0, -1.4], [1.3, 1], [-1.3, 1]]) pen.lineTo(x + dx * size, y + dy * size);
    else pen.arc(x, y, size, 0, 2 * Math.PI);
    pen.closePath();
    pen.fill();
    pen.stroke();
  };
  if (!placed && (lost || status === FAULTY)) return shape(at, radius - 1, tones.card, colour);
  if (lost && row[8] !== null) {
    pen.globalAlpha = 0.2;
    shape(at, Math.min(row[8] * scale, 1e4), colour, colour);
    pen.globalAlpha = 1;
  }
  if (status === FAULTY) {
    strokeSegments(pen, [[...claim, ...at]], colour, 1.8);
    shape(claim, radius - 1, tones.card, colour);
  }
  shape(at, radius, colour, chosen ? tones.ink : tones.card);
}
