// One row of statuses for each robot, worst first. Only the rows in sight are drawn.

class Timeline {
  /** @param {View} view */
  constructor(view) {
    this.view = view;
    /** @type {HTMLElement} */
    this.box = byId("timeline");
    this.canvas = /** @type {HTMLCanvasElement} */ (this.box.querySelector("canvas"));
    this.box.onscroll = () => this.draw();
    this.canvas.onmouseleave = () => tooltip();
    this.canvas.onmousemove = (event) => {
      const { robot, time } = this.under(event);
      const k = view.report.slices.start.findLastIndex((start) => start <= time);
      const why = robot && Number(robot.status[k]) === UNVERIFIED ? [view.report.reasons[parseInt(robot.reasons[k], 36)]] : [];
      const status = robot && k >= 0 ? [`${STATUS_NAMES[Number(robot.status[k])]} at ${moment(time)}`, ...why] : [];
      tooltip(event, robot ? [robot.name, ...status] : []);
    };
    this.canvas.onclick = (event) => {
      const { robot, time } = this.under(event);
      if (robot) view.choose(robot, time);
    };
  }

  /** @returns {number} */
  get rowHeight() {
    return this.view.ranked.length > 12 ? 13 : 20;
  }

  /** @returns {number} */
  get pixelsPerSecond() {
    const [from, to] = this.view.span;
    return (this.box.offsetWidth - MARGIN.left - MARGIN.right) / (to - from);
  }

  /** @param {MouseEvent} event @returns {{robot: Robot | undefined, time: number}} */
  under(event) {
    return {
      robot: this.view.ranked[Math.floor((event.offsetY + this.box.scrollTop) / this.rowHeight)],
      time: this.view.span[0] + (event.offsetX - MARGIN.left) / this.pixelsPerSecond,
    };
  }

  draw() {
    const { report, ranked, chosen, frame, span } = this.view;
    const { box, rowHeight, pixelsPerSecond } = this;
    /** @type {HTMLElement} */ (this.canvas.parentElement).style.height = `${ranked.length * rowHeight}px`;
    const height = box.clientHeight;
    const right = box.offsetWidth - MARGIN.right;
    const pen = blankCanvas(this.canvas, box.clientWidth, height);
    /** @type {(time: number) => number} */
    const xAt = (time) => MARGIN.left + (time - span[0]) * pixelsPerSecond;

    pen.textAlign = "right";
    const first = Math.floor(box.scrollTop / rowHeight);
    ranked.slice(first, first + Math.ceil(height / rowHeight) + 1).forEach((robot, i) => {
      const y = (first + i) * rowHeight - box.scrollTop;
      pen.fillStyle = tone(robot === chosen ? "accent" : robot.alarms > 0 ? "ink" : "muted");
      pen.fillText(shortened(robot.name, 10), MARGIN.left - 6, y + rowHeight / 2, MARGIN.left - 6);
      /** @type {(digits: string, wanted: number, colour: string, least: number) => void} */
      const paint = (digits, wanted, colour, least) => {
        pen.fillStyle = tone(colour);
        forEachRun(digits, report, (digit, from, to) => {
          const [x0, x1] = [Math.max(xAt(from), MARGIN.left), Math.min(xAt(to), right)];
          if (digit === wanted && x1 >= x0) pen.fillRect(x0, y + 1, Math.max(least, x1 - x0), rowHeight - 2);
        });
      };
      // Worse statuses go on top, and no alarm is thin enough for the cursor to hide.
      paint(robot.status, HEALTHY, "calm", 1);
      paint(robot.status, UNVERIFIED, "unverified", 1);
      paint(robot.reasons, NO_FIX, "lost", 1);
      paint(robot.status, FAULTY, "faulty", 4);
    });
    const x = xAt(frame.time);
    if (!report.live && x >= MARGIN.left && x <= right) strokeSegments(pen, [[x, 0, x, height]], tone("accent"));
  }
}
