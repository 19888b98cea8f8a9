// Swarm and robot integrity over time.

const GREY = "#98a3b3";

/** The largest finite value, or zero. @type {(values: (number | null)[]) => number} */
const largest = (values) => values.reduce((/** @type {number} */ most, value) => Math.max(most, value ?? 0), 0);

/** The largest integrity of some robots in each slice. @type {(robots: Robot[]) => number[]} */
const envelope = (robots) => robots[0].integrity.map((_, k) => largest(robots.map((robot) => robot.integrity[k])));

/** Calls `visit` for each run of equal digits. @type {(digits: string, report: Recording, visit: (digit: number, from: number, to: number) => void) => void} */
function forEachRun(digits, { slices, period }, visit) {
  for (let first = 0, k = 0; k < digits.length; ++k) {
    const joined = slices.start[k + 1] - slices.end[k] < 3 * period;
    if (joined && digits[k + 1] === digits[k]) continue;
    visit(parseInt(digits[k], 36), slices.start[first], joined ? slices.start[k + 1] : slices.end[k] + (period || 1));
    first = k + 1;
  }
}

class IntegrityPlots {
  /** @param {View} view */
  constructor(view) {
    this.view = view;
    /** @type {(shaded: boolean) => object} */
    const options = (shaded) => ({
      /** @type {(pen: CanvasRenderingContext2D, area: Area, graph: any) => void} */
      underlayCallback: (pen, area, graph) => this.drawBackground(pen, area, graph, shaded),
      /** @type {(event: MouseEvent, time: number) => void} */
      clickCallback: (event, time) => view.seek(time),
      /** @type {(from: number, to: number) => void} */
      zoomCallback: (from, to) => view.zoom([from, to]),
    });
    this.swarm = new Plot(byId("swarm-plot"), options(true));
    this.robots = new Plot(byId("robot-plot"), options(false));
    /** A robot keeps its colour while it has a line. @type {Map<string, string>} */
    this.colours = new Map();
  }

  draw() {
    const [swarm, robots] = [this.swarmCurves(), this.robotCurves()];
    this.swarm.draw(this.drawing(swarm));
    this.robots.draw(this.drawing(robots));
    fillLegend(byId("swarm-legend"), this.swarm.graph ? swarm : []);
    fillLegend(byId("robot-legend"), this.robots.graph ? robots : []);
  }

  /** The sum grows with the swarm, so only the paper's method holds it against the limit. @returns {Curve[]} */
  swarmCurves() {
    const { method, slices, robots } = this.view.report;
    if (method === "paper") return [{ name: "sum over robots", colour: tone("ink"), y: slices.integrity }];
    return [
      { name: "sum over robots", colour: GREY, y: slices.integrity },
      { name: "worst robot, which the limit is for", colour: tone("ink"), y: envelope(robots) },
    ];
  }

  drawCursor() {
    for (const plot of [this.swarm, this.robots]) plot.graph?.updateOptions({});
  }

  /** A line for each of a few robots, or else for the worst few, and one for all the rest. @returns {Curve[]} */
  robotCurves() {
    const { ranked, chosen } = this.view;
    const few = ranked.length <= PALETTE.length;
    const named = ranked.filter((robot) => robot !== chosen && (few || robot.alarms > 0)).slice(0, PALETTE.length);
    const rest = ranked.filter((robot) => robot !== chosen && !named.includes(robot));

    this.colours = new Map([...this.colours].filter(([name]) => named.some((robot) => robot.name === name)));
    /** @type {Curve[]} */
    const curves = named.map(({ name, integrity }) => {
      const taken = [...this.colours.values()];
      const colour = this.colours.get(name) ?? PALETTE.find((each) => !taken.includes(each)) ?? PALETTE[0];
      this.colours.set(name, colour);
      return { name, colour, y: integrity };
    });
    if (rest.length > 0) {
      const name = rest.length === 1 ? rest[0].name : `largest of ${curves.length || chosen ? "the other" : "all"} ${rest.length}`;
      curves.unshift({ name, colour: GREY, y: envelope(rest), width: 1 });
    }
    if (chosen) curves.push({ name: chosen.name, colour: tone("ink"), y: chosen.integrity, width: 2.5 });
    return curves;
  }

  /** @param {Curve[]} curves @returns {Drawing} */
  drawing(curves) {
    const { slices, alertLimit } = this.view.report;
    const [from, to] = this.view.span;
    const logY = byId("log").checked;
    const inView = curves.map(({ y }) => largest(y.filter((_, k) => slices.end[k] >= from && slices.start[k] <= to)));
    const top = Math.max(largest(inView), 1.2 * alertLimit);
    const yRange = /** @type {[number, number]} */ (logY ? [alertLimit / 20, 2 * top] : [0, 1.1 * top]);
    return { x: slices.start, curves, xRange: [from, to], yRange, logY, xText: moment, yText: metres };
  }

  /** @param {CanvasRenderingContext2D} pen @param {Area} area @param {any} graph @param {boolean} shaded */
  drawBackground(pen, area, graph, shaded) {
    const { report, frame } = this.view;
    pen.save();
    pen.fillStyle = tone("faulty");
    pen.globalAlpha = 0.13;
    forEachRun(shaded ? report.slices.alarm : "", report, (alarm, from, to) => {
      const x = graph.toDomXCoord(from);
      if (alarm) pen.fillRect(x, area.y, Math.max(2, graph.toDomXCoord(to) - x), area.h);
    });
    pen.globalAlpha = 1;
    const y = graph.toDomYCoord(report.alertLimit);
    strokeSegments(pen, [[area.x, y, area.x + area.w, y]], tone("faulty"), 1, [5, 4]);
    pen.font = `11px ${getComputedStyle(document.body).fontFamily}`;
    pen.fillText("alert limit", area.x + 6, y - 5);
    const x = graph.toDomXCoord(frame.time);
    if (!report.live) strokeSegments(pen, [[x, area.y, x, area.y + area.h]], tone("accent"));
    pen.restore();
  }
}
