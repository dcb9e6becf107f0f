package org.lieavg.io;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.lieavg.forcing.Forcing;
import org.lieavg.forcing.Interpolation;
import org.lieavg.model.Model;

/** Models that XPPAUT cannot take as they stand. */
final class AwkwardModels {
  private AwkwardModels() {}

  static List<Model> all() {
    return List.of(names(), functions(), longFormulas(), measured());
  }

  private static Model names() {
    return Model.named("names [1..3] \\")
        .period("T")
        .parameter("T", 0.5)
        .parameter("a", 1)
        .parameter("A", -2e-3)
        .parameter("sum", 3)
        .parameter("a_rather_long_name_1", 0.25)
        .parameter("a_rather_long_name_2", 0.75)
        .define("end", "later*2")
        .define("later", "\u03b8*A")
        .equation("\u03b8", "-a*\u03b8 + end + sum*sin(2*pi*t/T)")
        .equation("_x", "a_rather_long_name_1 - a_rather_long_name_2*_x")
        .initial("\u03b8", "2*a")
        .initial("_x", -1)
        .output("E", "\u03b8^2")
        .unit("t", "days of 24 h")
        .build();
  }

  private static Model functions() {
    return Model.named("functions")
        .parameter("k", 0.5)
        .define("lag", "cos(2*pi*t)")
        .forcing("S", "k + lag")
        .function("f", List.of("k", "x"), "k*x - S")
        .equation("x", "asinh(x) - acosh(2 + x^2) + atanh(k) + cbrt(-8) + ceil(k) + 2^3^k")
        .equation("y", "2*not(0) + (k != 1) + (3 - 1 > 1) + f(-y, 2) + S(t - 0.25)*2^-k")
        .initial("x", 0.1)
        .initial("y", 0.2)
        .build();
  }

  private static Model longFormulas() {
    String series =
        IntStream.rangeClosed(1, 600)
            .mapToObj(n -> "sin(%s*u/1000 + 0.1234567890123)/%s".formatted(n, n))
            .collect(Collectors.joining(" - "));
    return Model.named("long")
        .period(1)
        .function("f", List.of("u"), series)
        .equation("x", "f(x)*f(2*x)/(1 + f(x)^2) + sin(2*pi*t) - x")
        .initial("x", 0.3)
        .build();
  }

  private static Model measured() {
    double[] hours = IntStream.range(0, 24).mapToDouble(h -> h + 0.5).toArray();
    double[] values = IntStream.range(0, 24).mapToDouble(h -> h * 7 % 5).toArray();
    Forcing hourly = Forcing.of(hours, values).span(24);
    return Model.named("measured")
        .period(1)
        .forcing("E", hourly)
        .forcing("F", hourly.interpolation(Interpolation.SPLINE))
        .equation("x", "E - x*F(t - 0.3)")
        .initial("x", 1)
        .build();
  }
}
