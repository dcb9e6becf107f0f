package org.lieavg.internal.kernel;

import io.github.spencerpark.jupyter.kernel.display.DisplayData;
import io.github.spencerpark.jupyter.kernel.display.Renderer;
import io.github.spencerpark.jupyter.kernel.magic.registry.Magics;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.kernel.display.Displays;
import org.lieavg.internal.kernel.magic.MagicCall;
import org.lieavg.internal.kernel.shell.CellThread;
import org.lieavg.internal.kernel.shell.Excerpt;

/** The kernel as a cell sees it. The class and its methods have the names that IJava gave them. */
public final class JavaKernel {
  private final Displays displays;
  private final Output output;
  private final Supplier<Cells> cells;

  JavaKernel(Displays displays, Output output, Supplier<Cells> cells) {
    this.displays = displays;
    this.output = output;
    this.cells = cells;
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
