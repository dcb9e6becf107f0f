package org.lieavg.support;

import static org.junit.jupiter.api.Assertions.assertThrows;

import java.nio.file.Path;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.function.Executable;
import org.lieavg.InputException;
import org.lieavg.forcing.Forcing;
import org.lieavg.internal.Internals;
import org.lieavg.internal.model.samples.ModelTime;
import org.lieavg.internal.model.samples.Samples.Laid;
import org.lieavg.internal.model.samples.UnitOfTime;
import org.lieavg.internal.symbolic.expression.Curve;

/** A forcing as a model of some period sees it. */
public final class Forcings {
  private Forcings() {}

  public static Laid laid(Forcing forcing, double period, String unit) {
    return Internals.of(forcing).onto(new ModelTime(period, UnitOfTime.named(unit), Double.NaN));
  }

  /** Writes e.csv, with a heading and so many rows. */
  public static Path csv(Path folder, String heading, int rows, IntFunction<String> row) {
    return Tools.write(
        folder.resolve("e.csv"),
        IntStream.range(0, rows)
            .mapToObj(row)
            .collect(Collectors.joining("\n", heading + "\n", "\n")));
  }

  public static void assertRefused(String words, Executable action) {
    Texts.assertHas(assertThrows(InputException.class, action).getMessage(), words);
  }

  public static Curve curve(Forcing forcing, double period) {
    return laid(forcing, period, "").curve();
  }
}
