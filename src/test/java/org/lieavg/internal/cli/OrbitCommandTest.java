package org.lieavg.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.support.Texts.assertHas;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OrbitCommandTest {
  private static Run orbit(String arguments) {
    return Run.of(("orbit src/test/resources/reference/models/" + arguments).split(" "));
  }

  private static JsonNode orbits(String arguments) throws IOException {
    Run run = orbit(arguments + " --format json");
    assertEquals(new Run(0, run.out(), ""), run);
    return new ObjectMapper().readTree(run.out()).get("orbits");
  }

  @Test
  void printsTheDocumentedKeys() throws IOException {
    JsonNode orbits = orbits("kapitza.ode --order 3 --guess -3,0");
    assertEquals(1, orbits.size());
    assertEquals(
        List.of("fixedPoint", "seriesStart", "start", "multipliers", "stable"),
        orbits.get(0).properties().stream().map(Map.Entry::getKey).toList());
    assertEquals(-Math.PI, orbits.at("/0/start/0").asDouble(), 1e-12);
    assertEquals(-0.12450459, orbits.at("/0/multipliers/1/1").asDouble(), 1e-8);
    assertTrue(orbits.at("/0/stable").booleanValue());
  }

  @Test
  void withNoOrderTheForcedSystemIsUsedAlone() throws IOException {
    JsonNode settled = orbits("harvest.ode");
    assertEquals(1, settled.size());
    assertEquals(
        List.of("start", "multipliers", "stable", "period", "periods"),
        settled.get(0).properties().stream().map(Map.Entry::getKey).toList());
    assertEquals(0.751867981494, settled.at("/0/start/0").asDouble(), 1e-10);
    JsonNode threshold = orbits("harvest.ode --guess 0.2");
    assertEquals(0.147436232083, threshold.at("/0/start/0").asDouble(), 1e-10);
    assertEquals(false, threshold.at("/0/stable").booleanValue());
    assertEquals(2, orbits("harvest.ode --box 0:1").size());
  }

  @Test
  void aMultipleOfThePeriodIsAWarning() {
    Run run = Run.of("orbit", "src/test/resources/field/models/measles.ode", "--set", "b1=0.08");
    assertEquals(0, run.status());
    assertHas(run.out(), "stable orbit of period 730");
    assertHas(run.err(), "only after 2 periods");
  }

  @Test
  void withoutAGuessTheOrbitOfTheInitialValuesComesFirst() throws IOException {
    JsonNode orbits = orbits("harvest.ode --order 3");
    assertEquals(2, orbits.size());
    assertEquals(0.751867981494, orbits.at("/0/start/0").asDouble(), 1e-10);
    assertEquals(0.147436232083, orbits.at("/1/start/0").asDouble(), 1e-10);
    assertEquals(1, orbits("harvest.ode --order 3 --box 0:0.5").size());
  }

  @Test
  void theDefaultSearchTellsOfFixedPointsThatHaveNoOrbit(@TempDir Path folder) throws IOException {
    String text = "x'=(3-x)*(x^2-2*x+0.999)+cos(2*pi*t)\ninit x=3";
    Path file = Files.writeString(folder.resolve("m.ode"), text);
    Run run = Run.of("orbit", file.toString(), "--order", "1");
    assertEquals(0, run.status());
    assertHas(run.err(), "x = 0.968377, but no orbit", "x = 1.03162, but no orbit");
  }

  @Test
  void textGoesToStdoutAndWarningsToStderr() {
    Run run = orbit("kapitza.ode --order 1 --guess 3,0");
    assertTrue(run.out().startsWith("kapitza: stable orbit of period 0.1256"), run.out());
    assertTrue(run.err().startsWith("Warning: The orbit is stable, though"), run.err());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "harvest.ode --order 3 --set h=1; 3; No fixed point",
        "harvest.ode --set h=1; 3; No periodic orbit is reached",
        "harvest.ode --box 2:3; 3; no orbit of one period",
        "chemistry-seasons.ode; 3; day changes by the same amount",
        "harvest.ode --order 3 --box 2:3; 3; no fixed point",
        "chemistry-seasons.ode --order 2; 3; day changes by the same amount",
        "harvest.ode --order 3 --guess 1,2; 2; --guess has 2",
        "harvest.ode --order 3 --box 1; 2; FROM:TO",
        "harvest.ode --order 3 --box 0:1 --guess 1; 2; Give one of them",
        "chemistry.ode --order 1 --guess 1,0; 2; o3 = 0"
      })
  void failuresHaveTheirStatusAndNoOutput(String arguments, int status, String message) {
    Run run = orbit(arguments);
    assertEquals(new Run(status, "", run.err()), run);
    assertTrue(run.err().contains(message), run.err());
  }
}
