// Appended to a report: its title then says how many plots hold a curve's worth of opaque pixels.
setTimeout(() => {
  const inked = [...document.querySelectorAll("#swarm-plot canvas, #robot-plot canvas")].filter((canvas) => {
    const { width, height } = canvas;
    const { data } = canvas.getContext("2d").getImageData(0, 0, width, height);
    return data.filter((value, k) => k % 4 === 3 && value > 200).length > 2 * width;
  });
  document.title = `${inked.length} plots have curves`;
}, 1000);
