// Swaps each chart's picture for Plotly's drawing. Where Plotly cannot be had, the picture stays.
(function () {
  "use strict";

  function run(source) {
    const script = document.createElement("script");
    script.textContent = source;
    document.head.appendChild(script).remove();
    return window.Plotly;
  }

  function unpack(base64) {
    const bytes = Uint8Array.from(atob(base64), (c) => c.charCodeAt(0));
    const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
    return new Response(stream).text();
  }

  // The address of the Jupyter server that serves this page, if one does.
  function server() {
    const config = document.getElementById("jupyter-config-data");
    return config ? JSON.parse(config.textContent).baseUrl : document.body.dataset.baseUrl;
  }

  async function load() {
    window.PlotlyConfig = window.PlotlyConfig || { MathJaxConfig: "local" };
    const packed = document.querySelector("script.lieavg-plotly");
    if (packed) return run(await unpack(packed.textContent));
    if (!server()) return null;
    const reply = await fetch(decodeURI(server()) + "kernelspecs/lieavg/plotly.js");
    return reply.ok ? run(await reply.text()) : null;
  }

  async function draw(plotly, chart) {
    chart.dataset.drawn = "";
    const still = chart.firstElementChild;
    const figure = JSON.parse(chart.querySelector("script").textContent);
    figure.config = { displaylogo: false, typesetMath: false };
    const plot = chart.appendChild(document.createElement("div"));
    try {
      await plotly.newPlot(plot, figure);
      still.style.display = "none";
    } catch (error) {
      plot.remove();
      throw error;
    }
  }

  async function drawAll() {
    // A load that was under way may have begun before this chart brought the library.
    const plotly = await (window.lieavgPlotly = Promise.resolve(window.lieavgPlotly)
      .then((loaded) => loaded || load())
      .catch(() => null));
    if (!plotly) return;
    for (const chart of document.querySelectorAll(".lieavg-chart:not([data-drawn])")) {
      if (chart.querySelector("script")) draw(plotly, chart);
    }
  }

  setTimeout(drawAll);
})();
