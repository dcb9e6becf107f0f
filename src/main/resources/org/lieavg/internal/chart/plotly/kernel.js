// The classic Notebook loads this with the kernel. It learns to run text/javascript, as JupyterLab does.
define(["base/js/namespace", "notebook/js/outputarea"], function (Jupyter, { OutputArea }) {
  const TYPE = "text/javascript";
  return {
    onload() {
      const run = OutputArea.append_map["application/javascript"];
      // The Notebook runs a script before it removes the output that this one replaces.
      function runOnceInPlace(script, ...rest) {
        return run.call(this, `queueMicrotask(() => {${script}\n});`, ...rest);
      }
      OutputArea.prototype.register_mime_type(TYPE, runOnceInPlace, { safe: false, index: 0 });
      for (const cell of Jupyter.notebook.get_cells()) {
        if (cell.output_area?.outputs.some((output) => output.data?.[TYPE])) {
          Jupyter.notebook.render_cell_output(cell);
        }
      }
    },
  };
});
