package org.lieavg.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** What the commands print, against the values of an independent implementation. */
@ParameterizedClass
@ValueSource(
    strings = {"chemistry", "chemistry-seasons", "kapitza", "mathieu", "harvest", "reactor"})
class ReferenceCommandsTest {
  private static final String FOLDER = "src/test/resources/reference/";
  private static final ObjectMapper JSON = new ObjectMapper();

  @Parameter String name;
  private JsonNode reference;

  @BeforeEach
  void load() throws IOException {
    reference = JSON.readTree(new File(FOLDER + "values.json")).get(name);
  }

  @Test
  void average() throws IOException {
    for (JsonNode entry : reference.get("expansions")) {
      String options = options(entry, "order", "correctors", "gauge", "at", "time");
      JsonNode printed = JSON.readTree(run("average", options + " --format json"));
      assertEquals(
          List.of("states", "period", "terms", "averaged", "pullback", "inverse"),
          printed.propertyStream().map(Map.Entry::getKey).toList());
      assertEquals(reference.get("states"), printed.get("states"));
      assertClose(reference.get("period"), printed.get("period"), 1e-15);
      for (String key : List.of("terms", "averaged", "pullback", "inverse")) {
        assertClose(entry.get(key), printed.get(key), 1e-9);
      }
    }
  }

  @Test
  void solve() throws IOException {
    assertRows(reference.get("direct"), "--direct");
    for (JsonNode entry : reference.get("pullbacks")) {
      assertRows(entry.get("values"), options(entry, "order", "correctors"));
    }
  }

  private void assertRows(JsonNode expected, String method) throws IOException {
    JsonNode times = reference.get("times");
    String span = " --to " + times.get(times.size() - 1) + " --every " + times.get(1);
    List<String> lines = run("solve", method + span).lines().toList();
    assertEquals("t," + joined(reference.get("states")), lines.get(0));
    assertEquals(times.size() + 1, lines.size());
    for (int k = 0; k < times.size(); k++) {
      JsonNode row = JSON.readTree("[" + times.get(k) + "," + joined(expected.get(k)) + "]");
      assertClose(row, JSON.readTree("[" + lines.get(k + 1) + "]"), 1e-8);
    }
  }

  private String run(String command, String options) {
    Run run = Run.of((command + " " + FOLDER + "models/" + name + ".ode " + options).split(" "));
    assertEquals(0, run.status(), run.err());
    return run.out();
  }

  private static String options(JsonNode entry, String... keys) {
    List<String> words = new ArrayList<>();
    for (String key : keys) {
      words.add("--" + key + " " + joined(entry.get(key)));
    }
    return String.join(" ", words);
  }

  private static String joined(JsonNode node) {
    return node.isArray()
        ? node.valueStream().map(JsonNode::asText).collect(Collectors.joining(","))
        : node.asText();
  }

  private static void assertClose(JsonNode expected, JsonNode actual, double tolerance) {
    assertEquals(expected.size(), actual.size());
    if (expected.isNumber()) {
      double value = expected.doubleValue();
      assertEquals(
          value, Double.parseDouble(actual.asText()), tolerance * Math.max(1, Math.abs(value)));
    }
    for (int i = 0; i < expected.size(); i++) {
      assertClose(expected.get(i), actual.get(i), tolerance);
    }
  }
}
