package org.lieavg.internal.kernel;

import io.github.spencerpark.jupyter.kernel.display.DisplayData;
import io.github.spencerpark.jupyter.kernel.display.Renderer;
import io.github.spencerpark.jupyter.kernel.magic.registry.Magics;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lieavg.explore.Explorer;
import org.lieavg.internal.Internals;
import org.lieavg.internal.explore.Exploration;
import org.lieavg.internal.kernel.display.Displays;
import org.lieavg.internal.kernel.magic.MagicCall;
import org.lieavg.internal.kernel.protocol.Message;
import org.lieavg.internal.kernel.shell.CellThread;
import org.lieavg.internal.kernel.shell.Excerpt;
import org.lieavg.internal.kernel.widgets.LiveControls;

/** The kernel as a cell sees it. The class and its methods have the names that IJava gave them. */
public final class JavaKernel {
  private final Displays displays;
  private final Output output;
  private final Supplier<Cells> cells;
  private final @Nullable LiveControls controls;

  JavaKernel(
      Displays displays, Output output, Supplier<Cells> cells, @Nullable LiveControls controls) {
    this.displays = displays;
    this.output = output;
    this.cells = cells;
    this.controls = controls;
  }

  /** Where a notebook registers how to show a class. What it registers wins over lieavg's forms. */
  public Renderer getRenderer() {
    return displays.renderer();
  }

  /** Where a notebook registers magics of its own. */
  public Magics getMagics() {
    return cells.get().ownMagics();
  }

  /** Runs code as a cell, and returns its value as it would be shown. */
  public @Nullable DisplayData eval(String code) {
    Object value = evalRaw(code);
    return value == null ? null : displays.render(value);
  }

  /** Runs code as a cell, and returns its value. */
  public @Nullable Object evalRaw(String code) {
    return CellThread.onSessionThread(() -> cells.get().evaluate(Excerpt.whole("eval", code)));
  }

  /** Adds a jar, or a folder of classes. */
  public void addToClasspath(String path) {
    magic(MagicCall.of("%classpath", List.of(path), ""));
  }

  /** Shows what has been rendered. */
  public void display(DisplayData data) {
    output.publish("display_data", displays.render(data));
  }

  /** Shows an explorer; only its first picture, where there are to be no controls. */
  void explore(Explorer explorer) {
    Message cell = output.cell();
    if (controls != null && cell != null) {
      controls.show(explorer, cell);
    } else {
      var exploration = new Exploration(Internals.of(explorer));
      display(new DisplayData(exploration.settings()));
      Object picture = exploration.draw();
      if (picture != null && !Notebook.isDisplayId(picture)) {
        Notebook.display(picture);
      }
    }
  }

  @Nullable Object magic(MagicCall call) {
    return CellThread.onSessionThread(() -> cells.get().magic(call));
  }

  Displays displays() {
    return displays;
  }

  Output output() {
    return output;
  }
}
