// The report's state: which time, span and robot are in view.

/** Longest faulty first, then the doubtful, then by name. @type {(report: Recording) => Robot[]} */
function rankRobots(report) {
  const { compare } = new Intl.Collator("en", { numeric: true });
  /** Coarse, so that robots with much the same story stay in the order of their names. @type {(robot: Robot) => number} */
  const trouble = (robot) => robot.alarms > 0 ? 2 + Math.round(Math.log2(robot.faultyEpochs)) : Number(doubtful(robot, report));
  return [...report.robots].sort((a, b) => trouble(b) - trouble(a) || compare(a.name, b.name));
}

class View {
  /** @param {Recording} report with at least one robot */
  constructor(report) {
    this.report = report;
    /** @type {Robot[]} */
    this.ranked = [];
    /** @type {Robot | undefined} */
    this.chosen = undefined;
    /** @type {[number, number] | undefined} */
    this.zoomed = undefined;
    this.player = 0;
    this.plots = new IntegrityPlots(this);
    this.timeline = new Timeline(this);
    this.map = new SwarmMap(this);

    // Open on the worst moment, or in the middle if there is none.
    /** @type {(row: number[]) => number} */
    const gravity = (row) => (row[1] === FAULTY ? Math.max(1, Math.hypot(...row.slice(5, 8))) : row[10] === NO_FIX ? 1e-3 : 0);
    const faults = report.frames.map(({ rows, anchors, alarm }) =>
      [...rows, ...anchors].reduce((sum, row) => sum + gravity(row), Number(alarm)));
    const most = largest(faults);
    const worst = [...faults.keys()].filter((k) => faults[k] === most);
    byId("slider").max = report.frames.length - 1;
    byId("slider").value = worst[Math.floor(worst.length / 2)];
    byId("log").checked = report.robots.some((robot) => largest(robot.integrity) > 30 * report.alertLimit);
    const upright = this.frame.rows.filter((row) => row[1] === FAULTY)
      .map(([, , , , , dx, dy, dz]) => Math.abs(dz) > 3 * Math.hypot(dx, dy));
    if (upright.length > 0 && upright.every(Boolean)) byId("view").value = "0,2";  // from above, nothing would show
    byId("view").hidden = report.dimension === 2;
    byId("player").hidden = report.live;

    byId("slider").oninput = () => this.drawMoment();
    byId("view").onchange = () => this.map.draw();
    byId("log").onchange = () => this.plots.draw();
    byId("unzoom").onclick = () => this.zoom();
    byId("play").onclick = () => this.togglePlay();
    addEventListener("resize", () => this.draw());
    matchMedia("(prefers-color-scheme: dark)").onchange = () => this.draw();
  }

  /** @returns {Frame} */
  get frame() {
    return this.report.frames[byId("slider").valueAsNumber];
  }

  /** @returns {[number, number]} */
  get span() {
    return this.zoomed ?? [this.report.slices.start[0], this.report.end + (this.report.period || 1)];
  }

  /** @param {Recording} report @param {Robot[]} ranked */
  show(report, ranked) {
    Object.assign(this, { report, ranked, chosen: ranked.find((robot) => robot.name === this.chosen?.name) });
    const { epochs } = report.slices;
    byId("status-hint").textContent = [
      epochs > 1 ? `Each step is the worst of ${duration(epochs * report.period)}.` : "",
      ranked.length > 20 ? "Scroll for more." : "",
    ].join(" ");
    showRobots(this);
    showSuspectLinks(report);
    showSetAside(report);
    this.draw();
  }

  draw() {
    this.plots.draw();
    this.drawMoment();
  }

  drawMoment() {
    const { report, frame, chosen } = this;
    const faulty = [...frame.rows, ...frame.anchors].filter((row) => row[1] === FAULTY).length;
    const row = frame.rows.find((each) => report.robots[each[0]] === chosen);
    byId("clock").textContent = moment(frame.time);
    byId("map-state").textContent = `${faulty || "None"} faulty at ${moment(frame.time)}`;
    byId("readout").textContent = chosen ?
      `${describeRow(chosen, row, report)} Click the empty map to let go.` : "Click a robot to follow it.";
    this.plots.drawCursor();
    this.timeline.draw();
    this.map.draw();
  }

  /** Moves the map to the nearest of some frames. @param {number} time @param {Frame[]} frames */
  seek(time, frames = this.report.frames) {
    const nearest = frames.reduce((a, b) => (Math.abs(b.time - time) < Math.abs(a.time - time) ? b : a));
    byId("slider").value = this.report.frames.indexOf(nearest);
    this.drawMoment();
  }

  /** @param {Robot} [robot] @param {number} [time] @param {boolean} [whileFaulty] */
  choose(robot, time = this.frame.time, whileFaulty = false) {
    const { robots, frames } = this.report;
    this.chosen = robot;
    const faulty = frames.filter(({ rows }) => whileFaulty && rows.some((row) => robots[row[0]] === robot && row[1] === FAULTY));
    this.plots.draw();
    this.seek(time, faulty.length > 0 ? faulty : frames);
  }

  /** @param {[number, number]} [span] the whole run if left out */
  zoom(span) {
    const { start } = this.report.slices;
    const whole = !span || !(span[0] < span[1]) || (span[0] <= start[0] && span[1] >= start[start.length - 1]);
    this.zoomed = whole ? undefined : span;
    byId("unzoom").hidden = whole;
    this.draw();
  }

  togglePlay() {
    const slider = byId("slider");
    clearInterval(this.player);
    if (!this.player && slider.value === slider.max) slider.value = 0;
    this.player = this.player ? 0 : setInterval(() => {
      slider.stepUp();
      this.drawMoment();
      if (slider.value === slider.max) this.togglePlay();
    }, 50);
    byId("play").textContent = this.player ? "Pause" : "Play";
  }
}

/** @type {View | undefined} */
let view;

/** @type {(report: Recording) => void} */
function showReport(report) {
  const ranked = rankRobots(report);
  showContext(report);
  showVerdict(verdictOf(report, ranked));
  byId("body").hidden = ranked.length === 0;
  if (ranked.length > 0) (view ??= new View(report)).show(report, ranked);
}

/** An old verdict must never pass for a current one, whether the answers stop or only their epochs do. */
async function followLive() {
  for (let epochs = -1, changed = 0; ; await new Promise((wake) => setTimeout(wake, 500))) {
    let fresh = false;
    try {
      const answer = await fetch("report.json", { cache: "no-store", signal: AbortSignal.timeout(3000) });
      /** @type {Recording} */
      const report = await answer.json();
      if (report.epochs !== epochs || report.epochs === 0) [epochs, changed] = [report.epochs, performance.now()];
      fresh = performance.now() - changed < 3000 * Math.max(1, report.period);
      if (fresh) showReport(report);
    } catch (error) {
      console.warn(error);
      fresh = false;
    }
    document.body.classList.toggle("stale", !fresh);
    if (!fresh) {
      showVerdict({ status: "unverified", headline: "No news from the station.", detail: "What is shown below is out of date." });
    }
  }
}

const embedded = JSON.parse(byId("data").textContent);
if (embedded) showReport(embedded);
else followLive();
