package org.lieavg.internal.kernel.widgets;

import io.github.spencerpark.jupyter.kernel.display.DisplayData;
import io.github.spencerpark.jupyter.kernel.display.mime.MIMEType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** What was printed and displayed while a picture was drawn, as outputs that can be replaced. */
public final class Capture {
  private static final int MAX_DISPLAYS = 20;
  private static final int MAX_CHARACTERS = 20_000;

  private final Map<String, DisplayData> displays = new LinkedHashMap<>();
  private final StringBuilder out = new StringBuilder();
  private final StringBuilder err = new StringBuilder();
  private boolean cut;

  public synchronized void print(String stream, CharSequence text) {
    StringBuilder printed = stream.equals("stderr") ? err : out;
    printed.append(text);
    cut |= printed.length() > MAX_CHARACTERS;
    printed.setLength(Math.min(printed.length(), MAX_CHARACTERS));
  }

  public synchronized void display(DisplayData data) {
    String id = data.hasDisplayId() ? data.getDisplayId() : UUID.randomUUID().toString();
    if (displays.containsKey(id) || displays.size() < MAX_DISPLAYS) {
      displays.put(id, data);
    } else {
      cut = true;
    }
  }

  /** Whether a value is only the id that a display returned. */
  synchronized boolean hasDisplay(Object value) {
    return value instanceof String id && displays.containsKey(id);
  }

  synchronized List<DisplayData> outputs() {
    List<DisplayData> outputs = new ArrayList<>(displays.values());
    // A progress bar ends as an empty text.
    outputs.removeIf(data -> "".equals(data.getData(MIMEType.TEXT_PLAIN)));
    if (!out.isEmpty()) {
      outputs.add(new DisplayData(out.toString()));
    }
    if (!err.isEmpty() || cut) {
      outputs.add(
          alarming(err + (cut ? "\nThe rest is left out: show less under live controls." : "")));
    }
    return outputs;
  }

  /** Text that looks as stderr does. */
  static DisplayData alarming(String text) {
    var data = new DisplayData(text);
    data.putData("application/vnd.jupyter.stderr", text);
    return data;
  }
}
