package org.lieavg.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lieavg.InputException;
import org.lieavg.forcing.Forcing;
import org.lieavg.internal.cli.Run;
import org.lieavg.model.Model;
import org.lieavg.support.Mechanisms;

class KppFileTest {
  private static final Path SAMPLES = Path.of("src/test/resources/models/kpp");
  private static final String SPECIES =
      "#DEFVAR A = IGNORE; B = IGNORE; #DEFFIX F = IGNORE; #INITVALUES A = 1; F = 5;\n";

  @TempDir Path folder;

  private Model.Builder builder(String text) throws IOException {
    return KppFile.builder(Files.writeString(folder.resolve("m.def"), text));
  }

  /** The rate at which B is made, at the start. */
  private static double rate(Model model) {
    return model.rates(model.start(), model.initial())[1];
  }

  @Test
  void aMechanismIsInTheUnitOfItsFile() {
    Model smog = KppFile.read(SAMPLES.resolve("smog.def"));
    assertEquals(List.of("O", "O3", "NO", "NO2", "VOC", "RO2"), smog.states());
    assertArrayEquals(new double[] {0, 30, 2, 8, 20, 0}, smog.initial());
    assertEquals(Map.of("M", 1e9, "CFACTOR", 2.5e10, "TEMP", 290.0), smog.parameters());
    assertEquals(21600, smog.start());
    assertEquals(86400, smog.period());
    assertEquals(List.of(), smog.warnings());
    for (double hour : new double[] {3, 4.5, 7, 12, 18, 20, 24 + 7, -17}) {
      double u = ((hour + 24) % 24 - 12) / 7.5;
      double sun = Math.abs(u) > 1 ? 0 : (1 + Math.cos(Math.PI * u * Math.abs(u))) / 2;
      double c = 2.5e10;
      double r1 = 8e-3 * sun * 8;
      double r2 = 0.21 * 6e-34 * Math.pow(280 / 300.0, -2.6) * 1e-7 * 1e18 * c * c;
      double r3 = 1.4e-12 * Math.exp(-1310 / 280.0) * 2 * 30 * c;
      double r4 = 1e-17 * Math.pow(280 / 300.0, 2) * 20 * 30 * c;
      double r5 = 8e-12 * 0.1 * 2 * c;
      double r6 = 1e-12 * 0.01 * c;
      assertArrayEquals(
          new double[] {
            r1 - r2, r2 - r3 - r4, r1 - r3 - r5, r3 + r5 - r1, -0.6 * r4, 0.6 * r4 - r5 - 2 * r6
          },
          smog.with("TEMP", 280).rates(3600 * hour, 1e-7, 30, 2, 8, 20, 0.1),
          1e-15);
    }
  }

  /** The values of the laws are those of KPP's own Fortran in double precision. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "1.5D2 + 2.d0 + .5E+1 + 3._dp + 0.25f + 1.0_8=>161.25",
        "-2.**2 + 2.**3**2 + 2.*1/4 + (7/2)=>511.5",
        "DEXP(0.) + dlog10(100.) + MAX(1., 2., 3.) + pow(2, 3) + DBLE(2) + MOD(-7., 3.)=>15",
        "SIGN(3., -1.) + SIGN(-20., 0.) + INT(-1.5) + NINT(2.5)/2 + NINT(-0.5) + CEILING(0.1)=>17",
        "Y(ind_A)/CFACTOR=>1",
        "temp/cfactor + C(ind_A)/C(IND_f) + F/CFACTOR=>5.2000000001",
        "ARR_ab(2.0d0, 500.0d0)=>2.7067056647322540E-01",
        "ARR_ac(2.0d0, -1.5d0)=>2.6290682760247970E+00",
        "ARR_abc(2.0d0, 500.0d0, -1.5d0)=>3.5580569978420895E-01",
        "EP2(7.0d-15, -800.0d0, 4.0d-16, -1400.0d0, 2.0d-33, -700.0d0)=>2.1844211932620989E-13",
        "EP3(2.0d-13, -600.0d0, 2.0d-33, -1000.0d0)=>2.4776260262940416E-12",
        "FALL(1.0d-3, 11000.0d0, -3.0d0, 1.0d15, 11100.0d0, 0.1d0, 0.4d0)=>2.5656605140171730E-05",
        "k3rd_jpl(2.0d19, 2.0d-30, 4.0d0, 1.5d-12, 0.7d0, 0.6d0)=>1.4622293017673250E-12",
        "k3rd_iupac(2.0d19, 2.0d-30, 4.0d0, 1.5d-12, 0.7d0, 0.35d0)=>1.1171600492570002E-12"
      })
  void ratesAreReadAsFortranReadsThem(String example) throws IOException {
    String[] parts = example.split("=>");
    String text =
        "CFACTOR = 2.5e12;\n#EQUATIONS A = B : %s;\n#INLINE F90_INIT\nTEMP = 250\n#ENDINLINE";
    double expected = Double.parseDouble(parts[1]);
    assertEquals(
        expected, rate(builder(SPECIES + text.formatted(parts[0])).build()), 1e-14 * expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "F90_INIT\nx = 2.; k = 3*x\nX = 100",
        "F90_INIT\nREAL(dp) :: k = 2.\nk = k + & ! more\n & 4\nDO i = 1, NVAR\n RTOL(i) = 1d-3\nEND DO",
        "F90_INIT\nk = 2.\nC(ind_A) = 3*C(ind_A)",
        "F90_INIT\nj(2) = 6\nk = J(2)",
        "F77_INIT\nC k = 9\n      k = 2.D0 +\n     &  4",
        "C_INIT\n/* k = 1;\n */ double x = 1.5; // k = 2;\nk = 4\n*x;\nfor (i = 0; i < 2; i++) { y = 1; }",
        "F90_RCONST\nUSE constants\nx = 2*C(ind_A)\nx = x + 1\nk = 2*x",
        "F90_GLOBAL\nREAL(dp), PARAMETER :: x = 2., k = 3*x",
        "F77_GLOBAL\n      REAL*8 k\n      PARAMETER (x = 2., k = 3*x)",
        "C_GLOBAL\nstatic const int n = 7, m = 2;\n#define k (n/m*2.0)",
        "C_INIT\n#define A\n#if 0\nk = 1;\n#elif defined(A)\nk = 6;\n#ifndef A\nk = 2;\n#endif\n#else\nk = 3;\n#endif",
        "F90_GLOBAL\nINTEGER :: n, k\n#ENDINLINE\n#INLINE F90_INIT\nn = -7.9\nk = 2.1*ABS(n/2)",
        "F90_GLOBAL\nINTEGER, PARAMETER :: J_X = 4\n#ENDINLINE\n#INLINE F90_RCONST\nJ(J_X) = 1.5\nk = J(J_X)/0.25",
        "MATLAB_INIT\nglobal k\nk = 12/2; % k = 1"
      })
  void plainAssignmentsOfTheInitialisationAreRead(String code) throws IOException {
    Model model =
        builder(SPECIES + "#EQUATIONS A = B : k;\n#INLINE " + code + "\n#ENDINLINE").build();
    assertEquals(6, rate(model));
    assertEquals(List.of(), model.warnings());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "F90_INIT\nk = 1\n#ENDINLINE\n#INLINE F90_RCONST\nk = k + 1",
        "F90_INIT\nIF (TEMP > 0) k = 2\nk = 2*k",
        "C_INIT\nk = 1;\n#if LEVEL > 2\nk = 2;\n#else\nk = 3;\n#endif",
        "F90_INIT\nk = 1\n#if LEVEL > 2\nk = 2\n#endif",
        "F90_INIT\nk = 1\n#ENDINLINE\n#INLINE F90_RCONST\nIF (SUN > 0) k = 2",
        "F90_INIT\nk = 1\nIF (TEMP > 0) THEN\nk = 2\nEND IF",
        "C_INIT\nk = 1;\nif (TEMP > 0) {\nk = 2;\n}",
        "C_INIT\nk = 1;\nif (TEMP > 0)\n k = 2;",
        "C_INIT\nk = 1;\nk *= 2;",
        "F90_GLOBAL\nREAL :: k"
      })
  void otherCodeIsNotRunAndWhatItSetsCanBeSupplied(String code) throws IOException {
    Model.Builder open =
        builder(SPECIES + "#EQUATIONS <R7> A = B : 2*k;\n#INLINE " + code + "\n#ENDINLINE");
    String message = assertThrows(InputException.class, open::build).getMessage();
    assertTrue(message.startsWith("m.def:2: the rate of <R7> A -> B needs k, "), message);
    assertTrue(message.contains("--set k="), message);
    assertEquals(6, rate(open.parameter("k", 3).build()));
  }

  @Test
  void anyNameCanBeGivenAFormulaOrMeasurements() throws IOException {
    String text = SPECIES + "#EQUATIONS A + F = B : SUN*TEMP + J(J_NO2)*own(TEMP, 2.);\n";
    Model model =
        builder(text)
            .forcing("SUN", Forcing.of(new double[] {0, 12}, new double[] {1, 3}).span(24))
            .define("TEMP", "10 + t/21600")
            .forcing("F", "2")
            .parameter("J_NO2", 4)
            .function("own", List.of("a", "b"), "a - b")
            .build();
    assertEquals(2 * (2 * 11 + 4 * 9), model.rates(21600, 1, 0)[1], 1e-12);
    String comment = "{lieavg: temp = 2*TIME\n J(J_NO2) = C(ind_A) + &\n 1}\n// lieavg: SUN = 1.\n";
    Model inFile = builder(text.replace("*own(TEMP, 2.)", "") + comment).build();
    assertEquals(5 * 3 * (14 + 4), inFile.rates(7, 3, 0)[1], 1e-12);
  }

  @Test
  void anIndexIsNeverTakenForTheElementThatItNames() throws IOException {
    String text =
        "#EQUATIONS A = B : J(J_X);\n#INLINE F90_GLOBAL\nINTEGER, PARAMETER :: J_X = 4\n#ENDINLINE";
    String message =
        assertThrows(InputException.class, builder(SPECIES + text)::build).getMessage();
    assertTrue(message.contains("needs J_X"), message);
  }

  /** The first three values are from KPP's generated C, and the others are closed forms. */
  @ParameterizedTest
  @CsvSource({
    "sun-in-init.def, 86400, 0.690, 5e-4",
    "ifdef.def, 86400, 0.333, 5e-4",
    "global-shadow.def, 86400, 0.178, 5e-4",
    "int-variable.def, 86400, 0.4214728, 1e-7",
    "fortran-sign.def, 86400, 0.4214728, 1e-7",
    "y-ind.def, 86400, 0.5364807, 1e-7",
    "export.kpp --set TEMP=290 --set A=1e10, 3600, 7.619363e9, 1e3"
  })
  void inlineCodeMeansWhatItDoesToKpp(String file, int end, double a, double tolerance) {
    String command = "solve src/test/resources/field/kpp/%s --direct --to %s --every 1e5";
    Run run = Run.of(command.formatted(file, end).split(" "));
    assertEquals(0, run.status(), run.err());
    assertEquals(a, Double.parseDouble(run.out().lines().toList().get(2).split(",")[1]), tolerance);
  }

  @Test
  void aFunctionOfTheFilesOwnIsNotTakenForTheBuiltInOne() throws IOException {
    String text =
        "#EQUATIONS A = B : ARR2(1., 2.);\n#INLINE F90_RATES\nREAL FUNCTION arr2(a, b)\n#ENDINLINE";
    String message =
        assertThrows(InputException.class, builder(SPECIES + text)::build).getMessage();
    assertTrue(message.contains("needs ARR2(...), which is set at m.def:4 by code"), message);
  }

  @Test
  void aVariableAndASpeciesMayShareAName() throws IOException {
    String text = "#DEFVAR H2O = IGNORE;\n" + SPECIES + "#EQUATIONS A = B : H2O + B;";
    Model model = builder(text).parameter("H2O", 2).parameter("B_", 3).build();
    assertEquals(List.of("A", "B"), model.states());
    assertEquals(5, rate(model));
  }

  @Test
  void whatMaySurpriseIsWarnedOf() throws IOException {
    Model model =
        builder(
                SPECIES
                    + "#SETFIX B;\n#EQUATIONS A + B = F : 1/2;\n#INLINE F90_INIT\nCALL setup(C)\n#ENDINLINE")
            .build();
    assertEquals(3, model.warnings().size(), model.warnings()::toString);
    for (String words : List.of("B has no value", "1/2 is 0", "'CALL setup(C)' is passed over")) {
      assertTrue(model.warnings().toString().contains(words), model.warnings()::toString);
    }
    assertEquals(2, model.with("B", 1).warnings().size());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "#EQUATIONS A = Z : 1;=>'Z' is not declared",
        "#EQUATIONS A = B : 1=>semicolon",
        "#EQUATIONS A = B : 1 B = A : 2;=>semicolon",
        "#EQUATIONS A = B 1;=>colon",
        "#EQUATIONS A = B : 1,5;=>cannot read the rate of A -> B",
        "#EQUATIONS 0.5A = B : 1;=>whole",
        "#EQUATIONS A = B : ARR_ab(1.);{lieavg: TEMP=1}=>takes 2",
        "#EQUATIONS A = B : RCONST(4);=>earlier reaction",
        "#EQUATONS A = B : 1;=>Did you mean 'EQUATIONS'",
        "#DEFVAR a = IGNORE;=>already declared",
        "B = 1,5; #EQUATIONS A = B : 1;=>with a number",
        "CFACTOR = 0; #EQUATIONS A = B : 1;=>positive",
        "{ A = 2;=>never closed",
        "#INLINE F90_INIT=>never closed",
        "#INCLUDE missing.eqn=>no file",
        "#LOOKATALL A = B : 1;=>no section"
      })
  void mistakesAreRefusedWithTheirLine(String example) {
    String[] parts = example.split("=>");
    String message =
        assertThrows(InputException.class, () -> builder(SPECIES + parts[0]).build()).getMessage();
    assertTrue(message.startsWith("m.def:2: ") && message.contains(parts[1]), message);
  }

  @Test
  void limitsAreMetBeforeMemoryOrStackRunOut() throws IOException {
    Files.writeString(folder.resolve("large.eqn"), "{" + "x".repeat(9 << 20) + "}");
    String equation = SPECIES + "#EQUATIONS A = B : ";
    Map.of(
            "#INCLUDE m.def",
            "itself",
            "#INCLUDE large.eqn\n#INCLUDE large.eqn",
            "16 MB",
            equation + "(".repeat(50_000) + ";",
            "nesting",
            equation + "k;\n#INLINE F90_INIT\nk = x\n" + "k = k*k\n".repeat(80) + "#ENDINLINE",
            "operations")
        .forEach(
            (text, word) -> {
              String message =
                  assertThrows(InputException.class, () -> builder(text).build()).getMessage();
              assertTrue(message.contains(word), message);
            });
  }

  @Test
  void mutatedFilesAreReadOrRefused() throws IOException {
    String whole = "";
    for (String name : List.of("smog.spc", "smog.eqn", "smog.def")) {
      whole += Files.readString(SAMPLES.resolve(name)).replaceAll("#INCLUDE.*", "");
    }
    whole += "{lieavg: SUN = MAX(0., COS(TIME))}";
    String alphabet = "#{};:=<>()[]+-*/.,&!_ \n0123456789eDCtπ";
    Random random = new Random(14);
    int read = 0;
    for (int trial = 0; trial < Integer.getInteger("mutations", 1500); trial++) {
      StringBuilder text = new StringBuilder(whole);
      for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
        int at = random.nextInt(text.length());
        int from = random.nextInt(whole.length() - 12);
        switch (random.nextInt(3)) {
          case 0 -> text.delete(at, at + 1 + random.nextInt(6));
          case 1 -> text.insert(at, alphabet.charAt(random.nextInt(alphabet.length())));
          default -> text.insert(at, whole, from, from + random.nextInt(12));
        }
      }
      try {
        Model model = builder(text.toString()).build();
        assertEquals(model.states().size(), model.rates(0, model.initial()).length);
        assertTrue(model.latex().contains("longrightarrow"));
        read++;
      } catch (InputException e) {
        assertTrue(e.getMessage().startsWith("m.def"), e.getMessage() + "\n" + text);
      }
    }
    assertTrue(read > 100, read + " were read");
  }

  @Test
  void aLargeMechanismLoads() {
    Model large = Mechanisms.model(600, 1);
    assertEquals(598, large.states().size());
    assertEquals(86400, large.period());
    assertTrue(large.latex().length() < 20_000);
  }
}
