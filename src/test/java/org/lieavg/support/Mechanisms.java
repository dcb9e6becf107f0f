package org.lieavg.support;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.lieavg.io.KppFile;
import org.lieavg.model.Model;

/**
 * Seeded mechanisms with the structure of tropospheric chemistry: a core of ozone, nitrogen oxides
 * and radicals, and chains in which each organic compound is oxidised to a later one. Lifetimes run
 * from nanoseconds to days, and emissions and mixing give a daily cycle. The constants are of
 * typical size, and describe no real compounds. Values are in ppb, and time in seconds from noon.
 */
public final class Mechanisms {
  private static final List<String> CORE =
      List.of("O3 O O1D NO NO2 NO3 N2O5 HNO3 HNO4 HONO OH HO2 H2O2 CO HCHO CH3O2".split(" "));

  /** A compound, its peroxy and oxy radicals, hydroperoxide, nitrate and peroxy nitrate. */
  private static final List<String> FAMILY = List.of("V", "P", "X", "H", "N", "A");

  private static final double PPB = 2.5e10;

  /** A rate of mixing with clean air: once in three days. */
  private static final double MIXING = 4e-6;

  private static final String CORE_REACTIONS =
      """
      NO2 + hv = NO + O : 8.0e-3*SUN;
      O + O2 + M = O3 : ARR_ac(6.0e-34, -2.6);
      O3 + NO = NO2 : ARR_ab(1.4e-12, 1310.0);
      O3 + hv = O1D : 3.0e-5*SUN*SUN;
      O3 + hv = O : 4.0e-4*SUN;
      O1D + M = O : 3.0e-11;
      O1D + H2O = 2OH : 2.1e-10;
      O + NO2 = NO : ARR_ab(5.5e-12, -190.0);
      O3 + NO2 = NO3 : ARR_ab(1.4e-13, 2470.0);
      NO3 + hv = NO2 + O : 0.17*SUN;
      NO3 + hv = NO : 0.02*SUN;
      NO3 + NO = 2NO2 : ARR_ab(1.8e-11, -110.0);
      NO3 + NO2 = N2O5 : FALL(3.6e-30, 0.0, -4.1, 1.9e-12, 0.0, 0.2, 0.35);
      N2O5 = NO3 + NO2 : ARR_ab(5.0e14, 11000.0);
      N2O5 = 2HNO3 : 1.0e-4;
      OH + NO2 = HNO3 : FALL(3.2e-30, 0.0, -4.5, 3.0e-11, 0.0, 0.0, 0.41);
      OH + NO = HONO : 9.0e-12;
      HONO + hv = OH + NO : 1.5e-3*SUN;
      HO2 + NO = OH + NO2 : ARR_ab(3.5e-12, -270.0);
      HO2 + NO2 = HNO4 : 8.0e-13;
      HNO4 = HO2 + NO2 : ARR_ab(3.0e14, 10800.0);
      HO2 + HO2 = H2O2 : 5.0e-12;
      HO2 + O3 = OH : 2.0e-15;
      OH + O3 = HO2 : ARR_ab(1.7e-12, 940.0);
      OH + HO2 = PROD : 1.1e-10;
      H2O2 + hv = 2OH : 7.0e-6*SUN;
      OH + H2O2 = HO2 : 1.7e-12;
      OH + CO = HO2 : 2.3e-13;
      OH + CH4 = CH3O2 : ARR_ab(1.9e-12, 1690.0);
      CH3O2 + NO = HCHO + HO2 + NO2 : 7.7e-12;
      CH3O2 + HO2 = PROD : 5.2e-12;
      HCHO + hv = CO + 0.8HO2 : 8.0e-5*SUN;
      HCHO + OH = CO + HO2 : 8.5e-12;
      HNO3 = PROD : 2.0e-5;
      H2O2 = PROD : 1.5e-5;
      O3 = PROD : 4.0e-6;
      NO2 = PROD : 4.0e-6;
      CO = PROD : 4.0e-6;
      M = O3 : 1.2e-13;
      M = CO : 4.0e-13;
      M = NO : 6.0e-14*(0.5 + SUN);
      """;

  private final Random random;
  private final int families;
  private final StringBuilder equations = new StringBuilder(CORE_REACTIONS);
  private final StringBuilder initial = new StringBuilder();

  private Mechanisms(int species, long seed) {
    random = new Random(seed);
    families = Math.max(1, (int) Math.round((species - CORE.size()) / (double) FAMILY.size()));
  }

  /** The text of a KPP file with about this many species, and three times as many reactions. */
  public static String kpp(int species, long seed) {
    return new Mechanisms(species, seed).text();
  }

  /** The model of {@link #kpp}. It starts at t = 43200 and has the period 86400. */
  public static Model model(int species, long seed) {
    return read(kpp(species, seed));
  }

  /** The same with methane emitted and not held fixed, which then takes about a year to adjust. */
  public static Model withMethane(int species, long seed) {
    return read(
        kpp(species, seed)
            .replace(" CH4 = IGNORE;", "")
            .replace("#DEFVAR", "#DEFVAR CH4 = IGNORE;")
            .replace("#EQUATIONS", "#EQUATIONS M = CH4 : 3e-14;"));
  }

  private static Model read(String text) {
    try {
      Path folder = Files.createTempDirectory("mechanism");
      Path file = Files.writeString(folder.resolve("generated.def"), text);
      try {
        return KppFile.read(file);
      } finally {
        Files.delete(file);
        Files.delete(folder);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private String text() {
    List<String> species = new ArrayList<>(CORE);
    for (int i = 0; i < families; i++) {
      for (String member : FAMILY) {
        species.add(member + "_" + i);
      }
      family(i);
    }
    return """
        #DEFVAR
        %s = IGNORE;
        #DEFFIX
        M = IGNORE; O2 = IGNORE; H2O = IGNORE; CH4 = IGNORE;
        #EQUATIONS
        %s#INITVALUES
        CFACTOR = %s; ALL_SPEC = 0;
        M = 1e9; O2 = 2.1e8; H2O = 1e7; CH4 = 1800; O3 = 40; NO = 0.5; NO2 = 2; CO = 120;
        %s#INLINE F90_INIT
          TSTART = 43200
          TEMP = 295
        #ENDINLINE
        #INLINE C_INIT
          TSTART = 43200;
          TEMP = 295;
        #ENDINLINE
        """
        .formatted(String.join(" = IGNORE;\n", species), equations, PPB, initial);
  }

  private void family(int i) {
    if (i % 3 == 0) {
      double share = around(1, 3) / Math.ceil(families / 3.0);
      add(i, "M = V_# : %.3e*(0.3 + SUN)", 2e-13 * share);
      initial.append(String.format(Locale.ROOT, "V_%d = %.3e;\n", i, 5 * share));
    }
    double yield = random.nextDouble(0.02, 0.2);
    double split = random.nextDouble(0.3, 0.9);
    String next = later(i, 1);
    String other = later(i, 12);
    add(i, "V_# + OH = P_# : ARR_ab(%.3e, %.0f.0)", around(1e-11, 8), random.nextDouble(-400, 400));
    add(i, "V_# + O3 = 0.3OH + 0.5HCHO + 0.7%s : %.3e", other, around(1e-18, 20));
    add(i, "V_# + NO3 = P_# + HNO3 : %.3e", around(3e-15, 30));
    add(i, "V_# + hv = CO + HO2 + 0.5%s : %.3e*SUN", other, around(3e-6, 10));
    add(i, "V_# = PROD : %.3e", MIXING);
    add(i, "P_# + NO = X_# + NO2 : ARR_ab(%.3e, -360.0)", 2.7e-12 * (1 - yield));
    add(i, "P_# + NO = N_# : ARR_ab(%.3e, -360.0)", 2.7e-12 * yield);
    add(i, "P_# + HO2 = H_# : ARR_ab(%.3e, -1300.0)", around(2e-13, 1.5));
    add(i, "P_# + NO3 = X_# + NO2 : 2.3e-12");
    add(i, "P_# + CH3O2 = 0.6X_# + 0.4%s + HCHO + 0.6HO2 : %.3e", next, around(1e-12, 8));
    add(i, "P_# + NO2 = A_# : %.3e", around(5e-12, 2));
    add(i, "A_# = P_# + NO2 : ARR_ab(%.3e, 13500.0)", around(1e18, 100));
    add(i, "X_# = %.2f%s + %.2f%s + HO2 : %.3e", split, next, 0.9 - split, other, around(1e5, 30));
    add(i, "H_# + hv = X_# + OH : %.3e*SUN", around(5e-6, 2));
    add(i, "H_# + OH = %s + OH : %.3e", next, around(2e-11, 3));
    add(i, "H_# = PROD : %.3e", around(1e-5, 2));
    add(i, "N_# + hv = X_# + NO2 : %.3e*SUN", around(2e-6, 3));
    add(i, "N_# + OH = %s + NO2 : %.3e", next, around(3e-12, 5));
    add(i, "N_# = PROD : %.3e", around(1e-5, 2));
    add(i, "A_# = PROD : %.3e", MIXING);
  }

  /** A compound at most so many families on; past the last, formaldehyde. */
  private String later(int i, int reach) {
    int j = i + 1 + random.nextInt(reach);
    return j < families ? "V_" + j : "HCHO";
  }

  /** Within a factor of the middle value, evenly in the logarithm. */
  private double around(double middle, double factor) {
    return middle * StrictMath.pow(factor, random.nextDouble(-1, 1));
  }

  private void add(int i, String format, Object... values) {
    equations.append(String.format(Locale.ROOT, format.replace("#", "" + i), values)).append(";\n");
  }
}
