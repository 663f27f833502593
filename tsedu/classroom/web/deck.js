// Slides are 1280 × 720. What is too tall for one gets smaller figures first, then smaller type.
const ROOM = 660;
const SMALLEST_FIGURE = 0.7;

function fit(sheet) {
  const overflows = (zoom) =>
    sheet.scrollHeight * zoom > ROOM || sheet.scrollWidth > sheet.clientWidth + 1;
  let figures = 1, zoom = 1;
  const apply = () => {
    sheet.style.setProperty("--figures", figures);
    sheet.style.width = `${100 / zoom}%`;
    sheet.style.transform = `scale(${zoom})`;
  };
  for (apply(); overflows(zoom) && zoom > 0.4; apply()) {
    if (figures > SMALLEST_FIGURE + 0.01 && sheet.scrollHeight * zoom > ROOM) figures -= 0.05;
    else zoom -= 0.02;
  }
  sheet.dataset.zoom = zoom.toFixed(2);
}

// Formulas are typeset while every slide is laid out, since hidden text cannot be measured.
MathJax.Hub.Queue(async () => {
  await document.fonts.ready;
  document.querySelectorAll(".sheet").forEach(fit);
  document.body.classList.add("typeset");
  Reveal.initialize({
    width: 1280, height: 720, margin: 0, maxScale: 4, center: false,
    hash: true, slideNumber: "c/t", transition: "none", controls: false,
  });
  const fitCurrent = () => fit(Reveal.getCurrentSlide().querySelector(".sheet"));
  document.addEventListener("toggle", fitCurrent, true);
  Reveal.on("slidechanged", fitCurrent);
  Reveal.addKeyBinding({keyCode: 67, key: "C", description: "Show the code of figures"}, () => {
    document.body.classList.toggle("with-code");
    fitCurrent();
  });
});
