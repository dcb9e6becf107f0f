package org.lieavg.internal.solving.orbit;

import java.util.ArrayList;
import java.util.List;
import org.lieavg.ComputationException;
import org.lieavg.internal.Progress;
import org.lieavg.internal.numerics.linear.Vectors;
import org.lieavg.internal.series.derive.Averaged;
import org.lieavg.internal.symbolic.expression.Printer;

/** The orbits whose fixed points lie in a box, and what went wrong on the way. */
public record SeriesBoxSearch(List<SeriesOrbit> orbits, List<String> warnings) {
  /** Conserved quantities keep their levels at the reference. */
  public static SeriesBoxSearch of(
      Averaged averaged, double[] low, double[] high, double[] reference) {
    ConservedQuantities conserved = ConservedQuantities.of(new AveragedField(averaged), reference);
    double[] width = Vectors.plus(high, -1, low);
    LevelSet equation = conserved.fixedPoints();
    BoxSearch search = BoxSearch.of(equation, z -> equation.solve(z, width), low, high);
    SeriesBoxSearch found = new SeriesBoxSearch(new ArrayList<>(), new ArrayList<>());
    if (search.roots().isEmpty()) {
      found.warnings.add(nothing(conserved, search));
    } else if (search.exhausted()) {
      found.warnings.add(
          "New fixed points were still turning up after %d starts. Search smaller boxes for the rest."
              .formatted(search.starts()));
    }
    try (Progress progress = Progress.start("Refining the orbits")) {
      for (int k = 0; k < search.roots().size(); k++) {
        progress.advance((double) k / search.roots().size());
        try {
          found.add(SeriesOrbit.of(new FixedPoint(search.roots().get(k), conserved, List.of())));
        } catch (ComputationException e) {
          found.warnings.add(String.valueOf(e.getMessage()));
        }
      }
    }
    return found;
  }

  private static String nothing(ConservedQuantities conserved, BoxSearch search) {
    String level =
        conserved.formulas().isEmpty()
            ? ""
            : " with " + String.join(" and ", conserved.formulas()) + " at the initial level";
    return conserved
        .drift()
        .map(drift -> "No periodic orbit was found, since " + drift + ".")
        .orElse(
            "Newton's method found no fixed point of order %d in the box%s, from %d starts. Try a larger box or another order."
                .formatted(
                    conserved.field().averaged().truncation().order(), level, search.starts()));
  }

  /** Of two fixed points that lead to one orbit, keeps that whose series comes closer. */
  private void add(SeriesOrbit next) {
    for (int k = 0; k < orbits.size(); k++) {
      SeriesOrbit known = orbits.get(k);
      PeriodicSolution solution = known.orbit().solution();
      if (solution.startsAt(next.orbit().solution().start())) {
        // In a frame of amplitude and phase, many fixed points are the same point of the model.
        if (Vectors.distance(known.seriesStart(), next.seriesStart(), solution.root().scale())
            > PeriodicSolution.SAME) {
          boolean closer = next.error() < known.error();
          orbits.set(k, closer ? next : known);
          warnings.add(
              "The fixed point at %s has no orbit of its own: shooting from it finds that of another."
                  .formatted(
                      Printer.point(
                          solution.model().form().states(), (closer ? known : next).fixedPoint())));
        }
        return;
      }
    }
    orbits.add(next);
  }
}
