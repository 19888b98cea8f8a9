// The swarm at one epoch: where each robot says it is, where it seems to be, and who measures whom.

/** @typedef {{centre: number[], scale: number}} Camera scale is in pixels per metre */

/** Past this many robots, only those that matter are named, and choosing one zooms to its neighbours. */
const CROWD = 40;

/** @type {(flat: number[]) => number[][]} */
const pairsOf = (flat) => Array.from({ length: flat.length / 2 }, (_, i) => [flat[2 * i], flat[2 * i + 1]]);

class SwarmMap {
  /** @param {View} view */
  constructor(view) {
    this.view = view;
    /** @type {HTMLElement} */
    this.box = byId("map");
    this.canvas = /** @type {HTMLCanvasElement} */ (this.box.querySelector("canvas"));
    /** @type {Camera} */
    this.camera = { centre: [0, 0], scale: 0 };
    /** @type {Map<number, Mark>} */
    this.marks = new Map();
    this.canvas.onmouseleave = () => tooltip();
    this.canvas.onclick = (event) => view.choose(view.ranked.find((robot) => robot === this.under(event)?.robot));
    this.canvas.onmousemove = (event) => {
      const mark = this.under(event);
      this.canvas.style.cursor = mark ? "pointer" : "";
      tooltip(event, mark ? [describeRow(mark.robot, mark.row, view.report)] : []);
    };
  }

  /** Inside the axes' labels. @returns {Area} */
  get area() {
    return { x: 44, y: 1, w: this.box.clientWidth - 45, h: this.box.clientHeight - 20 };
  }

  /** @param {number[]} point @param {Area} area @returns {number[]} */
  pixel(point, { x, y, w, h }) {
    const { centre, scale } = this.camera;
    return [x + w / 2 + (point[0] - centre[0]) * scale, y + h / 2 - (point[1] - centre[1]) * scale];
  }

  /** @param {MouseEvent} event @returns {Mark | undefined} */
  under(event) {
    const area = this.area;
    let [nearest, least] = [/** @type {Mark | undefined} */ (undefined), 14];
    for (const mark of this.marks.values()) {
      for (const [x, y] of [this.pixel(mark.shown, area), this.pixel(mark.reported, area)]) {
        const distance = Math.hypot(x - event.offsetX, y - event.offsetY);
        if (distance < least) [nearest, least] = [mark, distance];
      }
    }
    return nearest;
  }

  draw() {
    const { report, frame, chosen } = this.view;
    const axes = byId("view").value.split(",").map(Number);
    this.marks = marksOf(frame, report, axes);
    const place = chosen ? report.robots.indexOf(chosen) : -1;
    const own = pairsOf(frame.links).filter((pair) => pair.includes(place));
    const near = new Set(own.flat());
    const closeUp = this.marks.size > CROWD && near.size > 0;
    const area = this.area;
    this.aim([...this.marks].filter(([at]) => !closeUp || near.has(at)).map(([, mark]) => mark), area);

    const pen = blankCanvas(this.canvas, this.box.clientWidth, this.box.clientHeight);
    this.drawGrid(pen, area);
    pen.beginPath();
    pen.rect(area.x, area.y, area.w, area.h);
    pen.clip();
    /** @type {(pairs: number[][]) => number[][]} */
    const segments = (pairs) => pairs.filter((pair) => pair.every((at) => this.marks.has(at)))
      .map((pair) => pair.flatMap((at) => this.pixel(/** @type {Mark} */ (this.marks.get(at)).shown, area)));
    strokeSegments(pen, segments(pairsOf(frame.links)), tone("link"), this.marks.size > CROWD ? 0.5 : 0.8);
    strokeSegments(pen, segments(own), tone("accent"), 1.2);
    strokeSegments(pen, segments(pairsOf(frame.suspect)), tone("suspect"), 1.8, [5, 3]);
    this.drawRobots(pen, area, near);
  }

  /** Frames the marks, but holds still while it can. @param {Mark[]} marks @param {Area} area */
  aim(marks, area) {
    if (marks.length === 0) return;
    const least = 4 * this.view.report.alertLimit;
    /** @type {(points: number[][]) => Camera} */
    const fit = (points) => {
      const [xs, ys] = [0, 1].map((axis) => Float64Array.from(points, (point) => point[axis]).sort());
      const [width, height] = [xs, ys].map((sorted) => Math.max(sorted[points.length - 1] - sorted[0], least));
      const centre = [xs, ys].map((sorted) => (sorted[0] + sorted[points.length - 1]) / 2);
      return { centre, scale: 0.82 * Math.min(area.w / width, area.h / height) };
    };
    // A position that may be false, and is far away, must not shrink the swarm to a dot.
    const trusted = marks.filter((mark) => mark.status !== UNVERIFIED || mark.anchor);
    const core = fit((2 * trusted.length > marks.length ? trusted : marks).map((mark) => mark.shown));
    const points = marks.flatMap((mark) => [mark.shown, mark.reported])
      .filter(([x, y]) => Math.hypot(x - core.centre[0], y - core.centre[1]) * core.scale < Math.max(area.w, area.h));
    const wanted = fit(points);
    const inSight = points.map((point) => this.pixel(point, area))
      .every(([x, y]) => x > area.x + 12 && x < area.x + area.w - 12 && y > area.y + 18 && y < area.y + area.h - 12);
    if (!inSight || this.camera.scale < 0.7 * wanted.scale) this.camera = wanted;
  }

  /** @param {CanvasRenderingContext2D} pen @param {Area} area */
  drawGrid(pen, area) {
    const { centre, scale } = this.camera;
    const [xs, ys] = [area.w, area.h].map((pixels, axis) =>
      roundValues(centre[axis] - pixels / 2 / scale, centre[axis] + pixels / 2 / scale, pixels / 60));
    // Map-grid coordinates are too long for labels, so far from the origin they count from a round kilometre.
    const from = centre.map((value) => (Math.abs(value) < 1e4 ? 0 : 1000 * Math.round(value / 1000)));
    /** @type {(value: number) => string} */
    const label = (value) => `${figures(Number(value.toFixed(6)), 9)} m`;
    const colour = tone("grid");
    Object.assign(pen, { strokeStyle: colour, fillStyle: tone("muted"), textAlign: "center" });
    pen.strokeRect(area.x, area.y, area.w, area.h);
    for (const value of xs) {
      const [x] = this.pixel([value, 0], area);
      strokeSegments(pen, [[x, area.y, x, area.y + area.h]], colour, 0.6);
      if (x < area.x + area.w - 18) pen.fillText(label(value - from[0]), x, area.y + area.h + 11, 56);
    }
    pen.textAlign = "right";
    for (const value of ys) {
      const [, y] = this.pixel([0, value], area);
      strokeSegments(pen, [[area.x, y, area.x + area.w, y]], colour, 0.6);
      if (y > 6) pen.fillText(label(value - from[1]), area.x - 4, y, area.x - 4);
    }
    if (from.some(Boolean)) pen.fillText(`from (${from.map(label).join(", ")})`, area.x + area.w - 6, area.y + 11);
  }

  /** @param {CanvasRenderingContext2D} pen @param {Area} area @param {Set<number>} near the chosen robot's neighbours */
  drawRobots(pen, area, near) {
    const crowded = this.marks.size > CROWD;
    const tones = Object.fromEntries(["card", "ink", "muted", "lost", ...STATUS_NAMES].map((name) => [name, tone(name)]));
    const { card, ink, muted } = tones;
    /** Where a name would hide something: x, y and half the width. @type {number[][]} */
    const taken = [];
    const marks = [...this.marks.values()].sort((a, b) => a.status - b.status);
    for (const mark of marks) {
      const [at, claim] = [this.pixel(mark.shown, area), this.pixel(mark.reported, area)];
      const radius = (crowded ? 3.5 : 5.5) + (mark.status === FAULTY ? 1 : 0);
      drawMark(pen, mark, { at, claim, radius, scale: this.camera.scale, chosen: mark.robot === this.view.chosen }, tones);
      if (mark.status === FAULTY) taken.push([...claim, radius]);
      if (!crowded || mark.status === FAULTY) taken.push([...at, radius]);
    }

    // Names go to the worst robots first, wherever there is room.
    const most = taken.length + CROWD;
    Object.assign(pen, { textAlign: "center", strokeStyle: card, lineWidth: 3, lineJoin: "round" });
    for (const { robot, status, shown, reported, row, remark } of marks.reverse()) {
      if (taken.length > most || (crowded && status === HEALTHY && !near.has(row[0]))) continue;
      const [centre, y] = this.pixel(shown, area);
      if (centre < area.x || centre > area.x + area.w) continue;
      const name = shortened(robot.name, 16) + remark;
      const half = pen.measureText(name).width / 2;
      const x = Math.min(Math.max(centre, area.x + half + 2), area.x + area.w - half - 2);
      const side = reported[1] > shown[1] ? 15 : -14;
      const free = [y + side, y - side]
        .find((row) => !taken.some(([u, v, w]) => Math.abs(u - x) < w + half && Math.abs(v - row) < 11));
      if (free === undefined && status !== FAULTY && !remark) continue;
      const at = free ?? y + side;
      taken.push([x, at, half]);
      pen.fillStyle = status === FAULTY ? ink : muted;
      pen.strokeText(name, x, at);
      pen.fillText(name, x, at);
    }
  }
}
