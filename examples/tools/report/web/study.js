// A study's figures and table. study_page.cpp writes the data.

/**
 * @typedef {object} Figure
 * @property {string} title @property {string} caption @property {string} xLabel @property {string} yUnit
 * @property {boolean} logX @property {boolean} logY @property {number[]} x
 * @property {(Omit<Curve, "colour"> & {colour: number})[]} curves
 */

/** @type {(figure: Figure) => Drawing} */
function drawingOf({ x, curves, logX, logY, yUnit }) {
  const values = curves.flatMap((curve) => curve.y.map((y) => y ?? 0)).filter((y) => y > 0);
  const top = Math.max(...curves.flatMap((curve) => curve.y.map((y, k) => (y ?? 0) + (curve.spread?.[k] ?? 0))));
  const [first, last] = [x[0], x[x.length - 1]];
  return {
    x, logX, logY,
    curves: curves.map((curve) => ({ ...curve, colour: PALETTE[curve.colour % PALETTE.length], width: 1.8 })),
    xRange: logX ? [first / 1.15, last * 1.15] : [first, last],
    yRange: logY ? [Math.min(...values) / 1.5, top * 1.5] : [0, top * 1.05],
    xText: (value) => figures(value, 4),
    yText: (value) => `${figures(value)} ${yUnit}`,
  };
}

/**
 * @typedef {{columns: string[], rows: string[][]}} Table
 * @type {Table & {headline: string, detail: string, figuresPerRow: number, figures: Figure[], stanford: Stanford, worst: Table}}
 */
const study = JSON.parse(byId("data").textContent);
byId("headline").textContent = study.headline;
byId("detail").textContent = study.detail;
document.title = `${study.headline} · rangeguard`;
fillTable(byId("results"), study.columns.map((name) => name.replaceAll("_", " ")), study.rows);
byId("figures").style.setProperty("--per-row", study.figuresPerRow);
byId("worst-card").hidden = study.worst.rows.length === 0;
if (study.worst.rows.length) fillTable(byId("worst"), study.worst.columns, study.worst.rows);
if (study.stanford.counts.length) addStanfordDiagram(byId("figures"), study.stanford);

for (const figure of study.figures) {
  const [card, box, legend] = ["card", "plot", "legend"].map((className) => element("div", "", className));
  card.append(element("h2", figure.title), element("p", figure.caption, "hint"), box,
              element("p", figure.xLabel, "hint x-label"), legend);
  byId("figures").append(card);
  const drawing = drawingOf(figure);
  fillLegend(legend, drawing.curves);
  new Plot(box, { interactionModel: {} }).draw(drawing);
}
