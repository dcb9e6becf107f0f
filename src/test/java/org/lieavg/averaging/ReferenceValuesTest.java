package org.lieavg.averaging;

import static org.lieavg.averaging.Fixtures.assertClose;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;
import org.lieavg.model.Model;

/** Against the values of an independent implementation. */
@ParameterizedClass
@ValueSource(
    strings = {"chemistry", "chemistry-seasons", "kapitza", "mathieu", "harvest", "reactor"})
class ReferenceValuesTest {
  @Parameter String name;

  private JsonNode values() throws IOException {
    return new ObjectMapper()
        .readTree(Fixtures.REFERENCE.resolve("values.json").toFile())
        .get(name);
  }

  private static double[] vector(JsonNode node) {
    return IntStream.range(0, node.size()).mapToDouble(i -> node.get(i).asDouble()).toArray();
  }

  private static Averaging averaging(Model model, JsonNode entry) {
    return Averaging.of(model)
        .order(entry.get("order").asInt())
        .correctors(entry.get("correctors").asInt());
  }

  private static void assertRows(JsonNode rows, Trajectory run) {
    for (int k = 0; k < rows.size(); k++) {
      int row = k;
      assertClose(
          vector(rows.get(k)),
          run.columns().stream().mapToDouble(c -> run.values(c)[row]).toArray(),
          1e-8);
    }
  }

  @Test
  void expansions() throws IOException {
    Model model = Fixtures.reference(name);
    assertClose(
        new double[] {values().get("period").asDouble()}, new double[] {model.period()}, 1e-15);
    for (JsonNode entry : values().get("expansions")) {
      Gauge gauge =
          entry.get("gauge").asText().equals("zero-mean") ? Gauge.ZERO_MEAN : Gauge.STROBOSCOPIC;
      AveragedSystem system = averaging(model, entry).gauge(gauge).build();
      double[] at = vector(entry.get("at"));
      double time = entry.get("time").asDouble();
      for (int k = 1; k <= system.order(); k++) {
        assertClose(vector(entry.get("terms").get(k - 1)), system.term(k, at), 1e-9);
      }
      assertClose(vector(entry.get("averaged")), system.rates(at), 1e-9);
      assertClose(vector(entry.get("pullback")), system.pullback(time, at), 1e-9);
      assertClose(vector(entry.get("inverse")), system.inverse(time, at), 1e-9);
    }
  }

  @Test
  void direct() throws IOException {
    double[] times = vector(values().get("times"));
    assertRows(
        values().get("direct"),
        Direct.of(Fixtures.reference(name)).until(times[times.length - 1]).every(times[1]).solve());
  }

  @Test
  void pullbacks() throws IOException {
    double[] times = vector(values().get("times"));
    for (JsonNode entry : values().get("pullbacks")) {
      AveragedSystem system = averaging(Fixtures.reference(name), entry).build();
      assertRows(
          entry.get("values"),
          Pullback.of(system).until(times[times.length - 1]).every(times[1]).solve());
    }
  }
}
