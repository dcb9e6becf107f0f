package org.lieavg.internal.files.xpp;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.symbolic.expression.Fn;

/**
 * Definitions of the built-in functions that XPPAUT lacks. The reader knows them and skips them.
 */
final class XppLackingFunctions {
  private static final Map<Fn, String> DEFINITIONS =
      Map.of(
          Fn.ASINH, "asinh(u)=sign(u)*log(abs(u)+sqrt(u^2+1))",
          Fn.ACOSH, "acosh(u)=log(u+sqrt(u^2-1))",
          Fn.ATANH, "atanh(u)=log((1+u)/(1-u))/2",
          Fn.CBRT, "cbrt(u)=sign(u)*abs(u)^(1/3)",
          Fn.CEIL, "ceil(u)=-flr(-u)");

  private XppLackingFunctions() {}

  static @Nullable String definition(Fn fn) {
    return DEFINITIONS.get(fn);
  }

  static boolean isDefinition(String line) {
    return DEFINITIONS.containsValue(line);
  }
}
