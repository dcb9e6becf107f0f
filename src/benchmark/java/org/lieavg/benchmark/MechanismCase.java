package org.lieavg.benchmark;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.lieavg.benchmark.Search.Method;
import org.lieavg.model.Model;
import org.lieavg.support.Mechanisms;

/** Five days of a generated mechanism with hourly rows, by the direct solver against CVODE. */
final class MechanismCase {
  private static final long SEED = 2006;
  private static final int HOURS = 120;
  private static final double NOON = 43_200;
  private static final double ROUGH = 1e-2;

  /** Both races run the same compiled code. */
  private static final Map<String, Model> MODELS = new HashMap<>();

  private MechanismCase() {}

  static List<Race> races(int species) {
    Span span =
        new Span(
            "mechanism" + species,
            () -> Mechanisms.model(species, SEED),
            NOON + 3600 * HOURS,
            HOURS + 1);
    Model model = shared(span);
    // CVODE's coming within the bounds of this reference is the check of it.
    Solution reference = Solution.of(span.direct(model).tolerance(1e-9).solve());
    Cvode cvode = new Cvode(span, reference);
    List<Race> races = new ArrayList<>();
    for (String bound : List.of("1e-3", "1e-5")) {
      Search search =
          new Search(reference, reference.sizes(model.states().size()), Double.parseDouble(bound));
      Method direct =
          Method.near(
              "",
              3 * search.bound,
              tolerance -> () -> span.direct(shared(span)).tolerance(tolerance)::solve);
      races.add(
          new Race(span.name() + ", " + bound, search.best(List.of(direct)).as("Direct"))
              .peer(cvode.best(search, search.bound / 20), 1));
    }
    Job reading = () -> () -> firstSecond(span);
    races.forEach(race -> race.setUp("reading and compiling", reading));
    return races;
  }

  private static Model shared(Span span) {
    return MODELS.computeIfAbsent(span.name(), name -> span.source().get());
  }

  private static Object firstSecond(Span span) {
    return span.direct(span.source().get()).until(NOON + 1).tolerance(ROUGH).solve();
  }
}
