package org.lieavg.internal.kernel.widgets;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import io.github.spencerpark.jupyter.kernel.display.DisplayData;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.lieavg.internal.explore.Exploration;
import org.lieavg.internal.explore.Slider;
import org.lieavg.internal.kernel.protocol.Message;

/**
 * The widgets of one exploration: a slider and a typed value in each row, and a choice of order.
 */
final class ControlPanel {
  private static final String WITHOUT_WIDGETS =
      "Live controls need a running kernel, and: pip install jupyterlab_widgets widgetsnbextension";

  /** A slider's value has the rounding errors of its steps beyond these digits. */
  private static final MathContext DIGITS = new MathContext(12);

  private final Outlet outlet;
  private final Message cell;
  private final Exploration exploration;
  private final Map<String, Widget> widgets = new LinkedHashMap<>();
  private final Map<String, BiConsumer<Message, Double>> setters = new HashMap<>();
  private final Widget mirror;

  ControlPanel(Outlet outlet, Message cell, Exploration exploration) {
    this.outlet = outlet;
    this.cell = cell;
    this.exploration = exploration;
    Widget wide = open("base", "Layout", Map.of("width", "30em"));
    Widget narrow = open("base", "Layout", Map.of("width", "12em"));
    List<Widget> rows = new ArrayList<>();
    exploration.sliders().forEach(slider -> rows.add(row(slider, wide, narrow)));
    if (exploration.highestOrder() > 0) {
      rows.add(orders(narrow));
    }
    mirror = open("output", "Output", Map.of("outputs", List.of()));
    rows.add(mirror);
    var view = new DisplayData(WITHOUT_WIDGETS);
    view.putData(
        "application/vnd.jupyter.widget-view+json",
        Map.of("model_id", box("VBox", rows).id, "version_major", 2, "version_minor", 0));
    outlet.send(cell, "display_data", Map.of(), view);
  }

  Set<String> ids() {
    return widgets.keySet();
  }

  /** Answers a page that has been loaded anew. */
  void restore(Message request, String id, LivePicture picture) {
    if (id.equals(mirror.id)) {
      picture.mirrorIn(mirror, request);
    } else {
      Objects.requireNonNull(widgets.get(id)).update(request, Map.of());
    }
  }

  /** Takes a front end's change to a widget, and tells whether a control has a new value. */
  boolean change(Message request, String id, JsonObject changes) {
    JsonElement value = changes.has("index") ? changes.get("index") : changes.get("value");
    BiConsumer<Message, Double> setter = setters.get(id);
    // A field that has been emptied sends null.
    if (setter == null || !(value instanceof JsonPrimitive number && number.isNumber())) {
      return false;
    }
    Objects.requireNonNull(widgets.get(id)).echo(request, changes.asMap());
    String before = exploration.settings();
    setter.accept(request, number.getAsDouble());
    return !exploration.settings().equals(before);
  }

  void close(Message parent) {
    widgets.values().forEach(widget -> widget.close(parent));
  }

  private Widget row(Slider slider, Widget wide, Widget narrow) {
    double start = exploration.value(slider);
    Widget handle =
        open(
            "controls",
            "FloatSlider",
            Map.of(
                "description",
                slider.label(),
                "min",
                slider.from(),
                "max",
                slider.to(),
                "step",
                slider.step(),
                "value",
                start,
                "readout",
                false,
                "layout",
                wide.reference()));
    Widget field =
        open(
            "controls",
            "FloatText",
            Map.of(
                "value",
                start,
                "step",
                slider.step(),
                "continuous_update",
                false,
                "layout",
                narrow.reference()));
    setters.put(
        handle.id,
        (request, value) -> {
          // A handle that was set between two steps answers with the nearer, which is no move.
          if (Math.abs(value - slider.clamp(exploration.value(slider))) > 0.51 * slider.step()) {
            exploration.set(slider, BigDecimal.valueOf(value).round(DIGITS).doubleValue());
            field.update(request, Map.of("value", exploration.value(slider)));
          }
        });
    setters.put(
        field.id,
        (request, value) -> {
          exploration.set(slider, value);
          handle.update(request, Map.of("value", slider.clamp(value)));
        });
    return box("HBox", List.of(handle, field));
  }

  private Widget orders(Widget layout) {
    List<String> labels =
        IntStream.rangeClosed(1, exploration.highestOrder()).mapToObj(String::valueOf).toList();
    Widget choice =
        open(
            "controls",
            "Dropdown",
            Map.of(
                "description",
                "order",
                "_options_labels",
                labels,
                "index",
                exploration.order() - 1,
                "layout",
                layout.reference()));
    setters.put(choice.id, (request, index) -> exploration.order(index.intValue() + 1));
    return choice;
  }

  private Widget box(String kind, List<Widget> children) {
    return open(
        "controls", kind, Map.of("children", children.stream().map(Widget::reference).toList()));
  }

  private Widget open(String module, String kind, Map<String, ?> state) {
    var widget = new Widget(outlet, cell, module, kind, state);
    widgets.put(widget.id, widget);
    return widget;
  }
}
