package org.lieavg.internal.kernel.widgets;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import io.github.spencerpark.jupyter.kernel.display.DisplayData;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.kernel.display.Displays;
import org.lieavg.internal.kernel.protocol.Message;
import org.unbescape.html.HtmlEscape;

/**
 * The outputs under a set of controls: a line with their values, the picture, and whatever was
 * printed. They are displays of the cell, so that they are saved and exported. A page that has been
 * reloaded no longer updates those, so there an Output widget mirrors them, and hides them.
 */
final class LivePicture {
  /** The values, the picture and a failure's reason. Any added later go to the cell's end. */
  private static final int LEAST_DISPLAYS = 3;

  private final String key = "lieavg-live-" + UUID.randomUUID();
  private final Outlet outlet;
  private final Message cell;
  private final List<JsonObject> displays = new ArrayList<>();
  private String settings = "";
  private List<DisplayData> outputs = List.of();
  private @Nullable Widget mirror;

  LivePicture(Outlet outlet, Message cell) {
    this.outlet = outlet;
    this.cell = cell;
  }

  /** What a chart goes by, to keep its zoom from one move to the next. */
  String key() {
    return key;
  }

  synchronized void show(Message parent, String values, List<DisplayData> shown) {
    settings = values;
    outputs = shown;
    List<DisplayData> all = withHeading(key, "");
    for (int i = 0; i < Math.max(LEAST_DISPLAYS, Math.max(displays.size(), all.size())); i++) {
      JsonObject content = content(i < all.size() ? all.get(i) : new DisplayData(""));
      content.add("transient", new Gson().toJsonTree(Map.of("display_id", key + "-" + i)));
      if (i == displays.size()) {
        displays.add(content);
        outlet.send(cell, "display_data", Map.of(), content);
      } else if (!content.equals(displays.set(i, content))) {
        outlet.send(parent, "update_display_data", Map.of(), content);
      }
    }
    if (mirror != null) {
      mirrorIn(mirror, parent);
    }
  }

  /** Whether no later move has replaced these outputs. */
  synchronized boolean shows(List<DisplayData> earlier) {
    return outputs == earlier;
  }

  /** Puts a fuller form in place of the first of some outputs, if they are still shown. */
  synchronized void complete(Message parent, List<DisplayData> earlier, DisplayData first) {
    if (shows(earlier)) {
      show(parent, settings, Stream.concat(Stream.of(first), earlier.stream().skip(1)).toList());
    }
  }

  synchronized void mirrorIn(Widget output, Message parent) {
    mirror = output;
    // JupyterLab's and the classic Notebook's element for one output.
    String heading = ":is(.jp-OutputArea-child, .output_area):has(." + key + ")";
    String hidden =
        IntStream.range(0, displays.size())
            .mapToObj(i -> heading + " + *".repeat(i))
            .collect(Collectors.joining(", "));
    var contents = new JsonArray();
    for (DisplayData data :
        withHeading("", "<style>" + hidden + " { display: none !important; }</style>")) {
      JsonObject content = content(data);
      content.addProperty("output_type", "display_data");
      // A page that updates both charts must not take one for the other.
      content
          .getAsJsonObject("data")
          .asMap()
          .computeIfPresent(
              "text/javascript",
              (type, script) ->
                  new JsonPrimitive(script.getAsString().replace(key, key + "-mirror")));
      contents.add(content);
    }
    output.update(parent, Map.of("outputs", contents));
  }

  private List<DisplayData> withHeading(String className, String style) {
    var heading = new DisplayData(settings);
    heading.putHTML(
        "%s<div class=\"%s\">%s</div>"
            .formatted(style, className, HtmlEscape.escapeHtml5Xml(settings)));
    return Stream.concat(Stream.of(heading), outputs.stream()).toList();
  }

  private static JsonObject content(DisplayData data) {
    var content = new JsonObject();
    content.asMap().putAll(Displays.content(data));
    content.remove("transient");
    return content;
  }
}
