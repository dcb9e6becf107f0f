package org.lieavg.internal.kernel;

import com.google.common.html.HtmlEscapers;
import io.github.spencerpark.jupyter.kernel.display.DisplayData;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import org.lieavg.internal.Progress;

/** Shows the library's progress as a bar that disappears when the work is over. */
final class ProgressBars implements Progress.Listener {
  private final Output output;
  private final Map<Progress, String> ids = new HashMap<>();

  ProgressBars(Output output) {
    this.output = output;
  }

  @Override
  public synchronized void show(Progress task, double fraction, boolean over) {
    int percent = (int) (100 * fraction);
    String text = task.label() + ": " + percent + "%";
    var bar = new DisplayData(over ? "" : text);
    if (!over) {
      String label = HtmlEscapers.htmlEscaper().escape(text);
      bar.putHTML("<progress max=\"100\" value=\"" + percent + "\"></progress> " + label);
    }
    boolean shown = ids.containsKey(task);
    bar.setDisplayId(ids.computeIfAbsent(task, key -> UUID.randomUUID().toString()));
    output.publish(shown ? "update_display_data" : "display_data", bar);
    if (over) {
      ids.remove(task);
    }
  }
}
