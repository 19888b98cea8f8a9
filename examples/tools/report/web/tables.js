// The robots, the suspect links and the data set aside.

const MAX_ROBOT_ROWS = 300;

/** @type {(view: View) => void} */
function showRobots(view) {
  const { report, ranked } = view;
  const shown = ranked.slice(0, MAX_ROBOT_ROWS);
  const columns = ["Robot", "First faulty", "Last faulty", "In all", "Alarms", "Largest error", "Unverified", "Mostly for", "Range bias"];
  const lines = fillTable(byId("robots"), columns, shown.map((robot) => [
    robot.name,
    ...(robot.alarms === 0 ? ["", "", "", "", ""] : [
      moment(robot.firstFaulty),
      moment(robot.lastFaulty),
      duration(robot.faultyEpochs * report.period),
      String(robot.alarms),
      robot.worstError > 0 ? metres(robot.worstError) : robot.unplacedEpochs > 0 ? "not placed" : "near the limit",
    ]),
    robot.unverifiedEpochs > 0 ? share(robot.unverifiedEpochs, robot.epochs) : "",
    doubtful(robot, report) ? report.reasons[robot.reason] : "",
    notable(robot.rangeBias, report) ? metres(robot.rangeBias) : "",
  ]));
  shown.forEach((robot, i) => {
    const line = lines[i];
    line.className = robot.alarms > 0 ? "faulty" : doubtful(robot, report) ? "unverified" : "healthy";
    line.tabIndex = 0;
    line.onclick = () => {
      view.choose(robot, robot.worstTime, robot.alarms > 0);
      byId("map").scrollIntoView({ block: "nearest", behavior: "smooth" });
    };
    line.onkeydown = (event) => {
      if (event.key === "Enter") line.click();
    };
  });
  if (ranked.length > shown.length) {
    byId("robots").append(element("p", `The worst ${shown.length} of ${counted(ranked.length, "robot")}.`, "hint"));
  }
}

/** Makes one entry of a range's two directions where they tell the same story. @type {(links: SuspectLink[]) => (SuspectLink & {arrow: string})[]} */
function pairDirections(links) {
  /** @type {(a: number, b: number) => boolean} */
  const alike = (a, b) => Math.abs(a - b) <= 0.1 * Math.abs(a + b) / 2;
  return links.flatMap((link, i) => {
    const twin = links.findIndex((other) =>
      link.sensor === "range" && other.sensor === "range" && other.from === link.to && other.to === link.from &&
      alike(other.excess, link.excess) && alike(other.epochs, link.epochs));
    return twin >= 0 && twin < i ? [] : [{ ...link, arrow: twin < 0 ? "→" : "↔" }];
  });
}

/** @type {(report: Recording) => void} */
function showSuspectLinks({ suspectLinks, suspectLinkCount, period }) {
  const box = byId("links");
  if (suspectLinks.length === 0) {
    box.replaceChildren(element("p", "None.", "hint"));
    return;
  }
  fillTable(box, ["Link", "First", "Last", "In all", "Mean excess"], pairDirections(suspectLinks).map((link) => [
    `${shortened(link.from, 14)} ${link.arrow} ${shortened(link.to, 14)}${link.sensor === "range" ? "" : ` (${link.sensor})`}`,
    moment(link.first),
    moment(link.last),
    duration(link.epochs * period),
    ["bearing", "angle"].includes(link.sensor) ? `${figures(link.excess ?? NaN)} rad`
      : link.bothWays ? `±${metres(Math.abs(link.excess))}` : metres(link.excess),
  ]));
  const cut = suspectLinkCount > suspectLinks.length ? " Only those that lasted longest are listed." : "";
  box.prepend(element("p", `They disagree with the corrected positions: a blocked path, a bad radio or a forgery.${cut}`, "hint"));
}

/** @type {(report: Recording) => void} */
function showSetAside({ setAside }) {
  const box = byId("set-aside");
  if (setAside.length === 0) {
    box.replaceChildren(element("p", "None.", "hint"));
    return;
  }
  fillTable(box, ["Cause", "Samples"], setAside.map(({ cause, count }) => [cause, count.toLocaleString("en")]));
}
