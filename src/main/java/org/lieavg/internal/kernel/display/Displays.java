package org.lieavg.internal.kernel.display;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import io.github.spencerpark.jupyter.kernel.display.DisplayData;
import io.github.spencerpark.jupyter.kernel.display.Renderer;
import io.github.spencerpark.jupyter.kernel.display.mime.MIMEType;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.Tabular;
import org.lieavg.Typeset;
import org.lieavg.internal.chart.ChartDisplay;
import org.lieavg.internal.chart.figure.Frames;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Chooses how a value is shown. */
public final class Displays {
  private static final Gson LENIENT =
      new GsonBuilder().serializeSpecialFloatingPointValues().create();

  private final OwnRenderer others = new OwnRenderer();
  private final Consumer<Frames> onChart;

  /**
   * @param onChart told of every chart and figure shown
   */
  public Displays(Consumer<Frames> onChart) {
    this.onChart = onChart;
    CompletableFuture.runAsync(ChartDisplay::rehearse);
  }

  /** Renders what is not ours (text, images, links), and whatever the notebook registers. */
  public Renderer renderer() {
    return others;
  }

  /** The fields that a rendered value gives to a message. */
  public static Map<String, JsonElement> content(DisplayData data) {
    return LENIENT.toJsonTree(data).getAsJsonObject().asMap();
  }

  /**
   * A value that takes the place of the last one with this key. A chart then keeps its zoom.
   *
   * @param withStill false for a chart that will be replaced at once, and so needs no picture
   */
  public DisplayData render(@Nullable Object value, String key, boolean withStill) {
    return ChartDisplay.frames(value)
        .map(chart -> sendable(chart(chart, key, withStill)))
        .orElseGet(() -> render(value));
  }

  /** A value in its usual forms, or only in those of the given MIME types. */
  public DisplayData render(@Nullable Object value, String... mimeTypes) {
    DisplayData data = value != null && others.claims(value) ? null : ours(value);
    if (data == null) {
      Warnings.print("", value);
      data = mimeTypes.length == 0 ? others.render(value) : others.renderAs(value, mimeTypes);
    }
    return mimeTypes.length == 0 ? sendable(data) : sendable(only(data, value, mimeTypes));
  }

  private @Nullable DisplayData ours(@Nullable Object value) {
    if (value == null || value instanceof DisplayData) {
      return value == null ? new DisplayData("null") : (DisplayData) value;
    }
    Optional<Frames> chart = ChartDisplay.frames(value);
    if (chart.isPresent()) {
      return chart(chart.get(), "", true);
    } else if (value instanceof Tabular tabular) {
      return TableDisplay.of(tabular);
    } else if (value instanceof Table table) {
      return TableDisplay.of(table);
    } else if (value instanceof Column<?> column) {
      return TableDisplay.of(Table.create("", column));
    }
    if (value instanceof Typeset typeset) {
      Warnings.print("", value);
      var data = new DisplayData(value.toString());
      data.putMath(typeset.latex());
      return data;
    } else if (value.getClass().isArray()) {
      String wrapped = Arrays.deepToString(new Object[] {value});
      return new DisplayData(wrapped.substring(1, wrapped.length() - 1));
    }
    return null;
  }

  private DisplayData chart(Frames chart, String key, boolean withStill) {
    ChartDisplay display = ChartDisplay.of(chart, key, withStill);
    var data = new DisplayData();
    display.data().forEach(data::putData);
    display.metadata().forEach(data::putMetaData);
    onChart.accept(chart);
    return data;
  }

  private static DisplayData only(DisplayData data, @Nullable Object value, String[] mimeTypes) {
    var chosen = new DisplayData(String.valueOf(data.getData(MIMEType.TEXT_PLAIN)));
    for (String name : mimeTypes) {
      MIMEType type = MIMEType.parse(name);
      if (name.contains("*")) {
        return data;
      } else if (name.endsWith("json") && !data.hasDataForType(type)) {
        chosen.putData(type, json(value));
      } else if (data.hasDataForType(type) || value instanceof CharSequence) {
        chosen.putData(type, data.hasDataForType(type) ? data.getData(type) : value);
      } else {
        throw new InputException("This value has no form of type " + name + ".");
      }
    }
    return chosen;
  }

  private static JsonElement json(@Nullable Object value) {
    return value instanceof CharSequence text
        ? LENIENT.fromJson(text.toString(), JsonElement.class)
        : LENIENT.toJsonTree(value);
  }

  /** A copy that later changes to the value cannot reach, with null where JSON has no number. */
  private static DisplayData sendable(DisplayData data) {
    var copy = new DisplayData();
    JsonObject parts = finite(LENIENT.toJsonTree(data)).getAsJsonObject();
    Map<String, BiConsumer<String, Object>> setters =
        Map.of(
            "data",
            copy::putData,
            "metadata",
            copy::putMetaData,
            "transient",
            copy::putTransientData);
    setters.forEach(
        (part, setter) -> {
          if (parts.has(part)) {
            parts.getAsJsonObject(part).asMap().forEach((key, v) -> setter.accept(key, plain(v)));
          }
        });
    return copy;
  }

  private static Object plain(JsonElement element) {
    boolean text = element.isJsonPrimitive() && element.getAsJsonPrimitive().isString();
    return text ? element.getAsString() : element;
  }

  private static JsonElement finite(JsonElement element) {
    if (element.isJsonObject()) {
      element.getAsJsonObject().entrySet().forEach(e -> e.setValue(finite(e.getValue())));
    } else if (element.isJsonArray()) {
      element.getAsJsonArray().asList().replaceAll(Displays::finite);
    } else if (element.isJsonPrimitive() && element.getAsJsonPrimitive().isNumber()) {
      return Double.isFinite(element.getAsDouble()) ? element : JsonNull.INSTANCE;
    }
    return element;
  }
}
