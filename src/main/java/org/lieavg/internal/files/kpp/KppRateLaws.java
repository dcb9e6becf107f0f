package org.lieavg.internal.files.kpp;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.files.SourceLine;
import org.lieavg.internal.model.Entry;
import org.lieavg.internal.model.Entry.Kind;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Parser;

/** The functions that KPP supplies to rates. A million times CFACTOR is the density of air. */
final class KppRateLaws {
  static final double DAY = 86_400;

  /**
   * (1 + cos(π u |u|))/2 by day and 0 by night, where u runs from -1 at 4:30 to 1 at 19:30. It is
   * written as a square, which keeps its digits at sunrise.
   */
  private static final Entry SUN =
      Entry.of(
          Kind.FORCING,
          "SUN",
          Parser.parse("sin(pi/2*max(0, 1 - ((mod(TIME, 86400) - 43200)/27000)^2))^2"),
          "");

  private static final Map<String, Entry> LAWS =
      Stream.of(
              SUN,
              law("ARR(a, b, c)", "ARR_abc(a, b, c)"),
              law("ARR2(a, b)", "a*exp(b/TEMP)"),
              law("ARR_ab(a, b)", "a*exp(-b/TEMP)"),
              law("ARR_ac(a, c)", "a*(TEMP/300)^c"),
              law("ARR_abc(a, b, c)", "a*exp(-b/TEMP)*(TEMP/300)^c"),
              law(
                  "EP2(a0, c0, a2, c2, a3, c3)",
                  "ARR_ab(a0, c0) + k_between(ARR_ab(a3, c3)*1e6*CFACTOR, ARR_ab(a2, c2), 1, 1)"),
              law("EP3(a1, c1, a2, c2)", "ARR_ab(a1, c1) + ARR_ab(a2, c2)*1e6*CFACTOR"),
              law(
                  "FALL(a0, b0, c0, a1, b1, c1, f)",
                  "k_between(ARR_abc(a0, b0, c0)*1e6*CFACTOR, ARR_abc(a1, b1, c1), f, 1)"),
              law(
                  "k_3rd(temp_, air, k0, n, ki, m, f)",
                  "k_between(k0*(300/temp_)^n*air, ki*(300/temp_)^m, f, 1)"),
              law(
                  "k3rd_jpl(air, k0, n, ki, m, f)",
                  "k_between(ARR_ac(k0, -n)*air, ARR_ac(ki, -m), f, 1)"),
              law(
                  "k3rd_iupac(air, k0, n, ki, m, f)",
                  "k_between(ARR_ac(k0, -n)*air, ARR_ac(ki, -m), f, 0.75 - 1.27*log10(f))"),
              // Troe's formula, between the limits of low and high pressure.
              law(
                  "k_between(low, high, f, width)",
                  "low/(1 + low/high)*f^(1/(1 + (log10(low/high)/width)^2))"))
          .collect(Collectors.toMap(law -> SourceLine.key(law.name()), law -> law));

  private KppRateLaws() {}

  static @Nullable Entry named(String name) {
    return LAWS.get(SourceLine.key(name));
  }

  private static Entry law(String head, String body) {
    Expr call = Parser.parse(head);
    List<String> arguments = call.args().stream().map(Expr::name).toList();
    return new Entry(Kind.FUNCTION, call.name(), arguments, Parser.parse(body), null, "");
  }
}
