// Aviation's Stanford diagram: each verdict's stated bound against its true error.

/**
 * @typedef {object} Stanford
 * @property {number} least @property {number} most the ends of both axes, in alert limits
 * @property {number[][]} counts by bound, then by error
 * @property {number} unbounded
 */

/** Verdicts in each region, to the width of a cell: one on the diagonal counts as bounded. @type {(diagram: Stanford) => Record<string, number>} */
function stanfordRegions({ least, most, counts }) {
  const atLimit = Math.round((counts.length * Math.log(1 / least)) / Math.log(most / least));
  const regions = { nominal: 0, loose: 0, misleading: 0, hazardous: 0 };
  counts.forEach((row, bound) => row.forEach((count, error) => {
    if (error <= bound) regions[bound < atLimit ? "nominal" : "loose"] += count;
    else regions[bound < atLimit && error >= atLimit ? "hazardous" : "misleading"] += count;
  }));
  return regions;
}

/** @type {(canvas: HTMLCanvasElement, width: number, height: number, diagram: Stanford) => void} */
function drawStanford(canvas, width, height, diagram) {
  const { least, most, counts } = diagram;
  const pen = blankCanvas(canvas, width, height);
  const area = { x: 52, y: 6, w: width - 66, h: height - 26 };
  /** @type {(length: number) => number} */
  const along = (length) => Math.log(length / least) / Math.log(most / least);
  const [xOf, yOf] = [(/** @type {number} */ s) => area.x + s * area.w, (/** @type {number} */ s) => area.y + (1 - s) * area.h];
  const fullest = Math.max(2, ...counts.flat());
  const [bins, above, below] = [counts.length, tone("accent"), tone("faulty")];
  counts.forEach((row, bound) => row.forEach((count, error) => {
    if (count === 0) return;
    pen.globalAlpha = 0.2 + (0.8 * Math.log(count)) / Math.log(fullest);
    pen.fillStyle = error > bound ? below : above;
    pen.fillRect(xOf(error / bins), yOf((bound + 1) / bins), area.w / bins, area.h / bins);
  }));
  pen.globalAlpha = 1;

  const limit = along(1);
  strokeSegments(pen, [[xOf(0), yOf(1), xOf(0), yOf(0)], [xOf(0), yOf(0), xOf(1), yOf(0)]], tone("link"));
  strokeSegments(pen, [[xOf(0), yOf(0), xOf(1), yOf(1)]], tone("ink"));
  strokeSegments(pen, [[xOf(0), yOf(limit), xOf(1), yOf(limit)], [xOf(limit), yOf(limit), xOf(limit), yOf(0)]], tone("muted"), 1, [4, 4]);
  pen.fillStyle = tone("muted");
  for (const value of roundLogValues(least, most * 1.001, 5)) {
    pen.textAlign = "center";
    pen.fillText(figures(value), xOf(along(value)), yOf(0) + 12);
    pen.textAlign = "right";
    pen.fillText(figures(value), area.x - 6, yOf(along(value)));
  }
  pen.save();
  pen.rotate(-Math.PI / 2);
  pen.textAlign = "center";
  pen.fillText("stated horizontal bound, in alert limits", -yOf(0.5), 8);
  pen.restore();

  const regions = stanfordRegions(diagram);
  /** @type {[string, number, number, number, CanvasTextAlign][]} */
  const labels = [
    ["within the limit", regions.nominal, 0.02, limit - 0.04, "left"],
    ["bound past the limit", regions.loose, 0.02, 0.96, "left"],
    ["misleading", regions.misleading, 0.98, limit + 0.08, "right"],
    ["hazardously misleading", regions.hazardous, 0.98, 0.08, "right"],
  ];
  Object.assign(pen, { fillStyle: tone("ink"), strokeStyle: tone("card"), lineWidth: 3, lineJoin: "round" });
  for (const [name, count, x, y, align] of labels) {
    pen.textAlign = align;
    [name, count.toLocaleString("en")].forEach((line, i) => {
      pen.strokeText(line, xOf(x), yOf(y) + 13 * i);
      pen.fillText(line, xOf(x), yOf(y) + 13 * i);
    });
  }
}

/** @type {(parent: HTMLElement, diagram: Stanford) => void} */
function addStanfordDiagram(parent, diagram) {
  const [card, box, canvas] = [element("div", "", "card"), element("div", "", "plot"), document.createElement("canvas")];
  box.id = "stanford";
  box.append(canvas);
  card.append(element("h2", "Stanford diagram"), element("p", "A bound holds above the diagonal. Darker cells hold more verdicts.", "hint"),
              box, element("p", "true horizontal error of the corrected position, in alert limits", "hint x-label"),
              element("p", `Not shown: ${counted(diagram.unbounded, "verdict")} with no bound.`, "hint x-label"));
  parent.append(card);
  const draw = () => drawStanford(canvas, box.clientWidth, box.clientHeight, diagram);
  draw();
  new ResizeObserver(draw).observe(box);
}
