// The verdict in a sentence. Only a run in which every robot was vouched for is shown as healthy.
// The notes and the advice under it come worded from findings/.

/** @typedef {{status: string, headline: string, detail: string}} Verdict */

/** Whether it was unverified for longer than it takes to start. @type {(robot: Robot, report: Recording) => boolean} */
function doubtful(robot, report) {
  return robot.unverifiedEpochs * report.period > 2 || robot.unverifiedEpochs > robot.epochs / 2;
}

/** @type {(robots: Robot[], report: Recording) => string} */
const someOf = (robots, report) => `${robots.length.toLocaleString("en")} of ${counted(report.robots.length, "robot")}`;

/** @type {(robots: Robot[]) => string} */
const namesOf = (robots) => listed(robots.map(spokenName));

/** Whether a learned bias is large enough to mention. @type {(bias: number, report: Recording) => boolean} */
const notable = (bias, report) => Math.abs(bias) > report.rangeSigma / 2;

/** @type {(report: Recording) => Robot[]} */
const silentRobots = (report) => report.robots.filter((robot) => robot.lastSeen < report.end);

/** @type {(robots: Robot[], anchors: Robot[], report: Recording, verbs: string[]) => string} */
function faultHeadline(robots, anchors, report, [one, many]) {
  const parts = [];
  if (robots.length > 0) parts.push(`${someOf(robots, report)} ${robots.length === 1 ? one : many} faulty: ${namesOf(robots)}.`);
  if (anchors.length > 0) {
    parts.push(`${counted(anchors.length, "anchor")} ${anchors.length === 1 ? one : many} out of place: ${listed(anchors.map(({ name }) => name))}.`);
  }
  return parts.join(" ");
}

/** When the faults began and how large they were, as far as that is known. @type {(faulty: Robot[]) => string} */
function faultFacts(faulty) {
  const first = faulty.reduce((time, robot) => Math.min(time, robot.firstFaulty), Infinity);
  const worst = faulty.reduce((error, robot) => Math.max(error, robot.worstError), 0);
  const unplaced = faulty.filter((robot) => robot.worstError === 0 && robot.unplacedEpochs > 0);
  return `First at ${moment(first)}${worst > 0 ? `, off by up to ${metres(worst)}` : ""}.` +
    (unplaced.length > 0 ? ` The ranges could name ${namesOf(unplaced)}, but not say how far off.` : "");
}

/** What the run came to. @type {(report: Recording, ranked: Robot[]) => Verdict} */
function runVerdict(report, ranked) {
  const [faulty, moved] = [ranked, report.anchors].map((bodies) => bodies.filter((body) => body.alarms > 0));
  const unsure = ranked.filter((robot) => doubtful(robot, report));
  const lost = ranked.filter((robot) => robot.outages > 0);
  const length = duration(report.end - report.start + report.period);
  const cleared = `${share(report.healthyVerdicts, report.verdicts)} of the verdicts`;
  const alarm = `The alarm was up for ${share(report.alarmEpochs, report.epochs)} of ${length}.`;

  if (faulty.length + moved.length > 0) {
    const headline = faultHeadline(faulty, moved, report, ["was", "were"]);
    return { status: "faulty", headline, detail: `${faultFacts(faulty.length > 0 ? faulty : moved)} ${alarm}` };
  }
  if (report.alarmEpochs > 0) {
    return { status: "faulty", headline: "The swarm's alarm was raised, but no robot could be named.", detail: alarm };
  }
  /** @type {(headline: string, detail?: string) => Verdict} */
  const doubt = (headline, detail = `No alarm in ${length}, and ${cleared} are healthy.`) => ({ status: "unverified", headline, detail });
  if (report.healthyVerdicts === 0) return doubt("No verdict: no robot could be verified.", `Nothing can be said of these ${length}.`);
  if (2 * report.healthyVerdicts < report.verdicts) {
    const headline = 10 * report.healthyVerdicts < report.verdicts ?
      "No verdict: almost nothing could be verified." : "Mostly unverified: a fault could have gone unseen.";
    return doubt(headline, `Only ${cleared} in ${length} are healthy. No robot was found faulty.`);
  }
  if (lost.length > 0) return doubt(`No fault was found, but ${someOf(lost, report)} ${lost.length === 1 ? "was" : "were"} lost: ${namesOf(lost)}.`);
  if (unsure.length > 0) return doubt(`No fault was found, but ${someOf(unsure, report)} could not always be verified.`);
  return { ...doubt(`No fault was found among ${counted(ranked.length, "robot")}.`), status: "healthy" };
}

/** How things stand now. @type {(report: Recording) => Verdict} */
function liveVerdict(report) {
  const now = report.frames[report.frames.length - 1];
  /** @type {(rows: number[][], status: number) => Robot[]} */
  const having = (rows, status) => rows.filter((row) => row[1] === status).map((row) => bodyAt(report, row[0]));
  const [faulty, moved] = [having(now.rows, FAULTY), having(now.anchors, FAULTY)];
  const unsure = [...having(now.rows, UNVERIFIED), ...silentRobots(report)];
  const detail = `Live, at ${moment(now.time)}.`;

  if (faulty.length + moved.length > 0) {
    return { status: "faulty", headline: faultHeadline(faulty, moved, report, ["is", "are"]), detail };
  }
  if (now.alarm) return { status: "faulty", headline: "The swarm's alarm is up, but no robot can be named.", detail };
  if (unsure.length > 0) return { status: "unverified", headline: `${someOf(unsure, report)} cannot be verified.`, detail };
  return { status: "healthy", headline: `${someOf(report.robots, report)} are healthy.`, detail };
}

/** @type {(report: Recording, ranked: Robot[]) => Verdict} */
function verdictOf(report, ranked) {
  if (ranked.length === 0) {
    const headline = report.live ? "Waiting for positions." : "No robot reported a position, so nothing was checked.";
    return { status: "unverified", headline, detail: "" };
  }
  return report.live ? liveVerdict(report) : runVerdict(report, ranked);
}

/** @type {(verdict: Verdict) => void} */
function showVerdict({ status, headline, detail }) {
  byId("verdict").className = `card ${status}`;
  if (byId("headline").textContent !== headline) byId("headline").textContent = headline;
  byId("detail").textContent = detail;
  document.title = `${headline} · rangeguard`;
}

/** @type {(report: Recording) => void} */
function showContext(report) {
  const settings = [
    `${report.method} method`,
    `alert limit ${metres(report.alertLimit)}`,
    `position σ ${metres(report.positionSigma)}`,
    `range σ ${metres(report.rangeSigma)}`,
  ];
  if (report.originText) settings.push(report.originText);
  byId("settings").textContent = settings.join(" · ");
  byId("source").textContent = report.source;
  byId("notes").replaceChildren(...report.notes.map((note) => element("li", note)));
  byId("advice").textContent = report.advice;
  byId("warnings").replaceChildren(...report.warnings.map((warning) => element("li", warning)));
  /** @type {(selector: string, shown: boolean) => void} */
  const showIf = (selector, shown) => document.querySelectorAll(selector).forEach((key) => key.toggleAttribute("hidden", !shown));
  showIf(".if-lost", report.robots.some((robot) => robot.reasons.includes(String(NO_FIX))));
  showIf(".if-anchors", report.anchors.length > 0);
}
