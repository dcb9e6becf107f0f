// Draws one chart with Plotly. Until that is done, or if Plotly cannot be had, its picture shows.
(function (element, chart) {
  "use strict";
  const AXIS = /^[xy]axis\d*$/;
  const DARK = {
    "#ffffff": "#111111", "#1a1a1a": "#e6e6e6", "#000000": "#ffffff", "#e8e8e8": "#333333",
    "#666666": "#aaaaaa", "#a6a6a6": "#6b6b6b", "#d9d9d9": "#404040", "#a63603": "#fdae6b",
    "#0072b2": "#3d9fdb", "rgba(255,255,255,0.851)": "rgba(17,17,17,0.851)",
  };

  const isDark = () => document.body.dataset.jpThemeLight === "false";

  async function source() {
    const packed = document.querySelector("script.lieavg-plotly");
    if (packed) {
      const bytes = Uint8Array.from(atob(packed.textContent), (c) => c.charCodeAt(0));
      return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")));
    }
    const config = document.getElementById("jupyter-config-data");
    const server = config ? JSON.parse(config.textContent).baseUrl : document.body.dataset.baseUrl;
    return server && fetch(decodeURI(server) + "kernelspecs/lieavg/plotly.js");
  }

  async function load() {
    window.PlotlyConfig = window.PlotlyConfig || { MathJaxConfig: "local" };
    const reply = await source();
    if (!reply?.ok) return null;
    const script = document.createElement("script");
    script.textContent = await reply.text();
    document.head.appendChild(script).remove();
    return window.Plotly;
  }

  // The figure as the reader has it: their frame, theme, zoom and hidden series.
  function seen(view) {
    view.dark = isDark();
    const frame = view.figure.frames?.[view.frame];
    const whole = { data: (frame || view.figure).data, layout: { ...view.figure.layout, ...frame?.layout } };
    const figure = JSON.parse(JSON.stringify(whole), (key, value) =>
      (view.dark && key.endsWith("color") && DARK[value]) || value);
    const layout = figure.layout;
    for (const [name, range] of Object.entries(view.zoom)) {
      const axis = layout[name];
      if (axis) Object.assign(axis, { range: [...range], autorange: false, tickmode: "auto", minor: {} });
    }
    for (const trace of figure.data) if (view.hidden.has(trace.legendgroup)) trace.visible = false;
    for (const note of layout.annotations || []) {
      if (note.captureevents && view.hidden.has(note.name)) {
        Object.assign(note, { bgcolor: layout.paper_bgcolor, opacity: 0.7 });
      }
    }
    for (const slider of layout.sliders || []) {
      slider.active = view.frame;
      slider.steps.forEach((step) => (step.method = "skip"));
    }
    const modeBarButtonsToRemove = ["resetScale2d", "zoomIn2d", "zoomOut2d", "select2d", "lasso2d"];
    figure.config = { displaylogo: false, typesetMath: false, doubleClick: "autosize", showTips: false, modeBarButtonsToRemove };
    return figure;
  }

  // A chart wider than its place shrinks as a whole, as its picture does.
  function fit(view) {
    const { width, height } = view.figure.layout;
    const scale = Math.min(1, (view.root.clientWidth || width) / width);
    view.plot.style.transform = scale < 1 ? `scale(${scale})` : "";
    Object.assign(view.root.style, { width: width + "px", height: height * scale + "px" });
  }

  function listen(view) {
    view.plot.on("plotly_relayout", (change) => {
      const names = Object.keys(view.plot._fullLayout).filter((name) => AXIS.test(name));
      const keys = Object.keys(change);
      const moved = names.filter((name) => keys.some((key) => key.startsWith(name + ".range")));
      moved.forEach((name) => (view.zoom[name] = [...view.plot._fullLayout[name].range]));
      const home = keys.some((key) => key.endsWith(".autorange"));
      if (home) view.zoom = {};
      if (home || moved.length) draw(view);
    });
    view.plot.on("plotly_sliderchange", ({ slider }) => {
      if (view.frame === slider.active) return;
      view.frame = slider.active;
      draw(view);
    });
    view.plot.on("plotly_clickannotation", ({ annotation }) => {
      if (!view.hidden.delete(annotation.name)) view.hidden.add(annotation.name);
      draw(view);
    });
    // A chart that was off the page when the theme changed hears of it on its return.
    view.root.refresh = () => (view.dark === isDark() ? fit(view) : draw(view));
    new ResizeObserver(() => requestAnimationFrame(view.root.refresh)).observe(view.root);
  }

  async function draw(view) {
    const plotly = await (window.lieavgPlotly = Promise.resolve(window.lieavgPlotly)
      .then((loaded) => loaded || load())
      .catch(() => null));
    if (!plotly) return;
    const first = !view.plot.parentNode;
    if (first) view.root.append(view.plot);
    try {
      await plotly.react(view.plot, seen(view));
    } catch (error) {
      if (first) view.plot.remove();
      throw error;
    }
    fit(view);
    if (first) {
      view.still.remove();
      listen(view);
    }
  }

  function create(host) {
    const root = document.createElement("div");
    root.className = "lieavg-chart tex2jax_ignore mathjax_ignore";
    root.style.cssText = "position:relative;max-width:100%;overflow:hidden";
    root.setAttribute("role", "figure");
    let still = host.querySelector("img, p, pre");
    if (!still) {
      still = document.createElement(chart.still ? "img" : "p");
      if (chart.still) still.src = "data:image/png;base64," + chart.still;
      else still.textContent = chart.description;
    }
    still.style.maxWidth = "100%";
    root.append(still);
    const plot = document.createElement("div");
    plot.style.cssText = "position:absolute;top:0;left:0;transform-origin:0 0";
    return { root, still, plot, frame: 0, zoom: {}, hidden: new Set() };
  }

  // A live chart takes over the drawing that has just left the page, so that nothing flickers.
  const host = element.jquery ? element[0] : element;
  if (!window.lieavgViews) {
    window.lieavgViews = new Map();
    new MutationObserver(() => document.querySelectorAll(".lieavg-chart").forEach((root) => root.refresh?.()))
      .observe(document.body, { attributeFilter: ["data-jp-theme-light"] });
  }
  const views = window.lieavgViews;
  const left = views.get(chart.key);
  const view = left?.plot.parentNode && !left.root.isConnected ? left : create(host);
  if (chart.key) views.set(chart.key, view);
  view.figure = chart.figure;
  view.root.setAttribute("aria-label", chart.description);
  host.append(view.root);
  draw(view);
})
