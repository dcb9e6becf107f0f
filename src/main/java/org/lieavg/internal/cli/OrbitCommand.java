package org.lieavg.internal.cli;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.lieavg.ComputationException;
import org.lieavg.InputException;
import org.lieavg.internal.Internals;
import org.lieavg.internal.model.Definition;
import org.lieavg.model.Model;
import org.lieavg.orbit.Orbit;
import org.lieavg.orbit.OrbitList;
import org.lieavg.orbit.Orbits;
import org.lieavg.orbit.Stability;

/** {@code lieavg orbit}: periodic orbits, from a guess or in a box. */
final class OrbitCommand extends Command {
  /** Beyond this many states, starts scattered over a box say little. */
  private static final int MOST_STATES_SEARCHED = 8;

  private final Option order =
      option(
          "--order",
          "N",
          "Start from the fixed points of the averaged system of this order. By default the forced system alone is used.");
  private final Option guess =
      option(
          "--guess",
          "X1,X2",
          "Find the orbit near this point. By default: the one that the initial values settle on; with --order, that of the initial values"
              + " and any others between zero and twice those values.");
  private final Option box = option("--box", "A1:B1,A2:B2", "Find the orbits in a box instead.");
  private final Option format = option("--format", "FORMAT", "text (the default) or json.");
  private final ModelOptions source = new ModelOptions(this);

  OrbitCommand() {
    super(
        "orbit",
        "Find periodic orbits, with their Floquet multipliers.",
        "lieavg orbit clock.ode",
        "lieavg orbit clock.ode --guess 1,0.2,0.7 --format json",
        "lieavg orbit chemistry.ode --order 3 --guess 1.58,0.43 --format json",
        "lieavg orbit harvest.ode --order 3 --set h=0.7",
        "lieavg orbit kapitza.ode --order 3 --box 0:6,-1:1");
  }

  @Override
  int run(PrintWriter out, PrintWriter err) throws JsonProcessingException {
    if (guess.given() && box.given()) {
      throw new InputException("--guess and --box are two ways to search. Give one of them.");
    }
    boolean asJson = format.choice(List.of("text", "json")).equals("json");
    Model model = source.model(err);
    Orbits search =
        order.given()
            ? Orbits.of(source.averaging(model, order.wholeNumber(), null).build())
            : Orbits.of(model);
    List<Orbit> orbits;
    if (guess.given()) {
      double[] point = guess.point();
      orbits = List.of(search.near(Definition.point("--guess", point, model.states())));
    } else if (box.given()) {
      orbits = inBox(search, model, box.text());
    } else {
      orbits = order.given() ? aboutInitialValues(search, model, err) : List.of(search.near());
    }
    if (asJson) {
      var json = Map.of("orbits", orbits.stream().map(OrbitCommand::json).toList());
      out.println(new ObjectMapper().writeValueAsString(json));
    } else {
      orbits.forEach(out::println);
    }
    List<String> warnings =
        orbits instanceof OrbitList found ? found.warnings() : numberedWarnings(orbits);
    warnings.forEach(warning -> warn(err, warning));
    return 0;
  }

  private static void warn(PrintWriter err, String warning) {
    err.println("Warning: " + warning);
  }

  private static List<String> numberedWarnings(List<Orbit> orbits) {
    List<String> warnings = new ArrayList<>();
    for (int k = 0; k < orbits.size(); k++) {
      String label = orbits.size() == 1 ? "" : "Orbit " + (k + 1) + " of " + orbits.size() + ": ";
      orbits.get(k).warnings().forEach(warning -> warnings.add(label + warning));
    }
    return warnings;
  }

  private static OrbitList inBox(Orbits search, Model model, String box) {
    List<String[]> sides = Arrays.stream(box.split(",", -1)).map(s -> s.split(":", -1)).toList();
    if (sides.size() != model.states().size() || sides.stream().anyMatch(s -> s.length != 2)) {
      throw new InputException(
          "--box %s: give FROM:TO for each of the model's %d states, as in 0:2,-1:1."
              .formatted(box, model.states().size()));
    }
    OrbitList found =
        search.within(
            sides.stream().mapToDouble(side -> ModelOptions.number("--box", side[0])).toArray(),
            sides.stream().mapToDouble(side -> ModelOptions.number("--box", side[1])).toArray());
    if (found.isEmpty()) {
      throw new ComputationException(String.join("\n", found.warnings()));
    }
    return found;
  }

  private List<Orbit> aboutInitialValues(Orbits search, Model model, PrintWriter err) {
    double[] initial = model.initial();
    List<Orbit> orbits = new ArrayList<>();
    if (initial.length <= MOST_STATES_SEARCHED) {
      OrbitList found =
          search.within(
              Arrays.stream(initial).map(x -> x == 0 ? -1 : Math.min(0, 2 * x)).toArray(),
              Arrays.stream(initial).map(x -> x == 0 ? 1 : Math.max(0, 2 * x)).toArray());
      orbits.addAll(found);
      // The search's own warnings come first. That it found nothing is no news: see near() below.
      int own = found.warnings().size() - found.stream().mapToInt(o -> o.warnings().size()).sum();
      found.warnings().subList(0, found.isEmpty() ? 0 : own).forEach(warning -> warn(err, warning));
    }
    try {
      Orbit first = search.near();
      orbits.removeIf(other -> Internals.of(first).solution().startsAt(other.start()));
      orbits.add(0, first);
    } catch (ComputationException | InputException e) {
      if (orbits.isEmpty()) {
        throw e;
      }
      warn(err, "The initial values lead to none of these orbits. " + e.getMessage());
    }
    return orbits;
  }

  private static Map<String, Object> json(Orbit orbit) {
    Map<String, Object> json = new LinkedHashMap<>();
    if (orbit.hasFixedPoint()) {
      json.put("fixedPoint", orbit.fixedPoint());
      json.put("seriesStart", orbit.seriesStart());
    }
    json.put("start", orbit.start());
    json.put(
        "multipliers",
        orbit.multipliers().stream().map(m -> List.of(m.getReal(), m.getImaginary())).toList());
    json.put("stable", orbit.stability() != Stability.UNSTABLE);
    if (!orbit.hasFixedPoint()) {
      json.put("period", orbit.period());
      json.put("periods", orbit.periods());
    }
    return json;
  }
}
