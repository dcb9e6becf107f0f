package org.lieavg.internal.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.lieavg.support.Texts.assertHas;
import static org.lieavg.support.Texts.assertLacks;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lieavg.support.Answer;
import org.lieavg.support.KernelClient;
import org.lieavg.support.Tools;

/** Live controls as the protocol has them. LiveControlsIT moves them in a browser. */
class ExplorerIT {
  private static final String MODEL =
      """
      var decay = Model.named("decay").parameter("k", 0.5).parameter("w", 2*PI)
          .equation("x", "-k*x + cos(w*t)").initial("x", 1).build();
      """;

  private static KernelClient kernel;

  @BeforeAll
  static void start(@TempDir Path folder) throws IOException {
    kernel = new KernelClient(folder, Tools.JDK, "");
  }

  @AfterAll
  static void stop() {
    kernel.close();
  }

  @Test
  void eachParameterHasASliderAndAFieldAndTheOrderAChoice() {
    Answer shown = kernel.run(MODEL + "Explorer.of(decay).until(3)").ok();
    assertEquals(
        List.of(2, 2, 1),
        Stream.of("FloatSlider", "FloatText", "Dropdown")
            .map(kind -> ids(shown, kind).size())
            .toList());
    assertHas(
        texts(shown.outputs()), "jupyterlab_widgets", "k = 0.5, w = 6.28", "direct", "averaged");
    assertHas(move(ids(shown, "Dropdown").get(0), "index", 2), "order 3, averaged");

    String slider = ids(shown, "FloatSlider").get(1);
    // The front end's rounding of the handle must not replace 2π.
    assertEquals("", move(slider, "value", 6.3));
    // Without a period there is no series, but there is a direct solution.
    assertHas(move(slider, "value", 0), "w = 0,", "direct", "period");
    assertLacks(move(slider, "value", 0.1 + 0.2), "0.30", "period");
    assertHas(kernel.request("comm_info_request", Map.of()).reply().toString(), slider);
  }

  @Test
  void aMoveRunsTheFunctionWithTheChangedModelAndOutlivesItsFailure() {
    String explorer =
        """
        Explorer.of(decay).slider("k", 0, 1).slider("x", 2, 3).show((m, averaged) -> {
            if (m.parameters().get("k") > 5) throw new IllegalStateException("too fast");
            print("from", averaged.model().initial());
            return "rate " + averaged.rates(1)[0];
        })""";
    Answer shown = kernel.run(MODEL + explorer).ok();
    assertHas(texts(shown.outputs()), "k = 0.5, initial x = 2", "rate -0.5", "from [2.0]");
    List<String> fields = ids(shown, "FloatText");
    assertHas(move(fields.get(0), "value", 7), "k = 7", "IllegalStateException", "too fast");
    assertHas(move(fields.get(0), "value", 4), "rate -4.0");
    assertHas(move(fields.get(1), "value", 2.5), "k = 4, initial x = 2.5", "from [2.5]");
    assertEquals("after\n", kernel.run("print(\"after\")").stream("stdout"));
  }

  @Test
  void whatCannotBeShownIsRefused() {
    kernel.run(MODEL).ok();
    assertHas(kernel.run("Explorer.of(decay)").error(), "until(");
    assertHas(kernel.run("Explorer.of(decay).slider(\"kk\", 0, 1)").error(), "Did you mean 'k'");
    assertHas(kernel.run("Explorer.of(decay).slider(\"k\", 1, 0)").error(), "the lower first");
    assertHas(
        texts(
            kernel.run("Explorer.of(decay).show(m -> display(Explorer.of(m).until(1)))").outputs()),
        "cannot show another");
  }

  /** The texts with which a move replaces the explorer's outputs. */
  private String move(String id, String field, double value) {
    Map<String, ?> data = Map.of("method", "update", "state", Map.of(field, value));
    return texts(
        kernel.envelopes("shell", "comm_msg", Map.of("comm_id", id, "data", data)).stream()
            .map(message -> message.getAsJsonObject("content"))
            .toList());
  }

  private static String texts(List<JsonObject> contents) {
    return contents.stream()
        .filter(content -> content.has("data") && !content.has("comm_id"))
        .map(content -> content.getAsJsonObject("data").get("text/plain").getAsString())
        .collect(Collectors.joining("\n"));
  }

  private static List<String> ids(Answer answer, String kind) {
    return answer.all("comm_open").stream()
        .filter(open -> open.toString().contains("\"" + kind + "Model\""))
        .map(open -> open.get("comm_id").getAsString())
        .toList();
  }
}
