// Takes the place of dygraphs on a system that has no package of it: as much of its interface as `Plot` uses.
"use strict";

document.querySelector("footer").textContent = "Made by rangeguard.";

class Dygraph {
  /** @param {HTMLElement} box @param {any[][]} rows x, then each curve's y or [low, y, high] @param {any} options */
  constructor(box, rows, options) {
    Object.assign(this, { box, options: { file: rows }, canvas: document.createElement("canvas") });
    this.canvas.style.position = "absolute";
    box.replaceChildren(this.canvas);
    this.updateOptions(options);
    new ResizeObserver(() => this.draw()).observe(box);
    this.listen();
  }

  updateOptions(options) {
    Object.assign(this.options, options);
    this.draw();
  }

  toDomXCoord(x) { return this.area.x + this.area.w * this.xAxis.share(x); }
  toDomYCoord(y) { return this.area.y + this.area.h * (1 - this.yAxis.share(y)); }

  /** Between an axis's values and shares of its length. */
  static axis([low, high], logarithmic) {
    const [forth, back] = logarithmic ? [Math.log, Math.exp] : [Number, Number];
    const length = forth(high) - forth(low) || 1;
    return { low, high, share: (v) => (forth(v) - forth(low)) / length, value: (s) => back(forth(low) + s * length) };
  }

  /** The x of all rows. */
  extent() {
    const { file } = this.options;
    return file.length > 0 ? [file[0][0], file[file.length - 1][0]] : [0, 1];
  }

  draw() {
    const { axes, dateWindow, rightGap, labels, underlayCallback } = this.options;
    const { clientWidth: width, clientHeight: height } = this.box;
    const left = axes.y.axisLabelWidth + 6;
    const area = this.area = { x: left, y: 4, w: width - left - rightGap, h: height - 24 };
    this.xAxis = Dygraph.axis(dateWindow ?? this.extent(), axes.x.logscale);
    this.yAxis = Dygraph.axis(axes.y.valueRange, axes.y.logscale);
    const pen = blankCanvas(this.canvas, width, height);
    this.drawAxes(pen);
    pen.beginPath();
    pen.rect(area.x, 0, area.w + 4, area.y + area.h + 1);
    pen.clip();
    pen.textAlign = "left";
    pen.textBaseline = "alphabetic";
    underlayCallback?.(pen, area, this);
    for (let column = 1; column < labels.length; ++column) this.drawCurve(pen, column);
  }

  drawAxes(pen) {
    const { axes, gridLineColor, axisLineColor } = this.options;
    const { x, y, w, h } = this.area;
    pen.fillStyle = tone("muted");
    pen.textAlign = "right";
    for (const { v, label } of axes.y.ticker(this.yAxis.low, this.yAxis.high, h)) {
      const level = this.toDomYCoord(v);
      strokeSegments(pen, [[x, level, x + w, level]], gridLineColor);
      pen.fillText(label, x - 6, Math.max(level, 6));
    }
    pen.textAlign = "center";
    for (const { v, label } of axes.x.ticker(this.xAxis.low, this.xAxis.high, w)) {
      pen.fillText(label, this.toDomXCoord(v), y + h + 12);
    }
    strokeSegments(pen, [[x, y, x, y + h], [x, y + h, x + w, y + h]], axisLineColor);
  }

  drawCurve(pen, column) {
    const { file, labels, series, colors, fillAlpha } = this.options;
    const { strokeWidth, strokePattern, drawPointCallback, pointSize } = series[labels[column]];
    const colour = colors[column - 1];
    const runs = [[]];  // of [x, low, y, high] in pixels; a null ends one
    for (const { 0: x, [column]: y } of file) {
      if (y === null) runs.push([]);
      else runs.at(-1).push([this.toDomXCoord(x), ...(Array.isArray(y) ? y : [y, y, y]).map((v) => this.toDomYCoord(v))]);
    }
    const trace = (points, part) => points.forEach((point) => pen.lineTo(point[0], point[part]));
    for (const run of runs) {
      pen.save();
      Object.assign(pen, { fillStyle: colour, strokeStyle: colour, lineJoin: "round", globalAlpha: fillAlpha });
      pen.beginPath();
      trace(run, 1);
      trace([...run].reverse(), 3);
      pen.fill();
      Object.assign(pen, { globalAlpha: 1, lineWidth: strokeWidth });
      pen.setLineDash(strokePattern ?? []);
      pen.beginPath();
      trace(run, 2);
      if (strokeWidth > 0) pen.stroke();
      pen.restore();
      for (const [x, , y] of run) drawPointCallback?.(this, labels[column], pen, x, y, colour, pointSize);
    }
  }

  /** Pointing shows a row, a click picks a time, a drag zooms in and a double click zooms out. */
  listen() {
    const { box, options } = this;
    const xAt = (event) => {
      const share = (event.clientX - box.getBoundingClientRect().left - this.area.x) / this.area.w;
      return this.xAxis.value(Math.min(1, Math.max(0, share)));
    };
    const nearestRow = (x) => options.file.reduce(
      (best, row, k, rows) => (Math.abs(row[0] - x) < Math.abs(rows[best][0] - x) ? k : best), 0);
    let press = null;
    box.addEventListener("mousemove", (event) => {
      if (options.file.length > 0) options.highlightCallback(event, xAt(event), [], nearestRow(xAt(event)));
    });
    box.addEventListener("mouseleave", () => options.unhighlightCallback());
    box.addEventListener("mousedown", (event) => { press = event; });
    box.addEventListener("mouseup", (event) => {
      const [from, to] = [xAt(press ?? event), xAt(event)].sort((a, b) => a - b);
      const dragged = this.toDomXCoord(to) - this.toDomXCoord(from) > 10;
      if (dragged) options.zoomCallback?.(from, to);
      else options.clickCallback?.(event, to);
      press = null;
    });
    box.addEventListener("dblclick", () => options.zoomCallback?.(...this.extent()));
  }
}
