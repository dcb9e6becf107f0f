package org.lieavg.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lieavg.averaging.AveragedSystem;
import org.lieavg.averaging.Averaging;
import org.lieavg.averaging.Formula;
import org.lieavg.averaging.FormulaModels;
import org.lieavg.averaging.Pullback;
import org.lieavg.averaging.Trajectory;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Fn;
import org.lieavg.internal.symbolic.expression.Parser;
import org.lieavg.model.Frame;
import org.lieavg.model.Model;

/** Runs what is exported, with javac, Python and XPPAUT, against the numeric averaged system. */
class ExportIT {
  private static final double TIME = 0.37;

  @TempDir Path folder;

  private static List<Averaging> cases() {
    List<Averaging> cases = new ArrayList<>();
    FormulaModels.all().forEach(model -> cases.add(Averaging.of(model).order(3)));
    cases.add(Averaging.of(FormulaModels.duffing().build()).order(4).correctors(2));
    cases.add(Averaging.of(awkward()));
    cases.add(
        Averaging.of(
                Model.named("two tones")
                    .parameter("w", 9)
                    .parameter("u", 9 * Math.sqrt(2))
                    .equation("x", "x*cos(w*t)*sin(u*t) + sin(w*t)*x^2 - x")
                    .initial("x", 0.4)
                    .build())
            .order(3));
    cases.add(
        Averaging.of(
            Model.named("modulated")
                .parameter("a", 2)
                .equation("x", "-sin(x + a*sin(9*t))")
                .initial("x", 0.4)
                .build()));
    return cases;
  }

  /**
   * Every built-in function, names that are keywords, and a name that tries to leave its comment.
   */
  private static Model awkward() {
    String all =
        Stream.of(Fn.values())
            .map(
                fn -> {
                  Expr[] arguments =
                      Stream.of(
                              fn == Fn.ACOSH ? "2 + z" : fn == Fn.BESSELJ ? "-3" : "z - 0.1",
                              "out + 0.2",
                              "-z")
                          .limit(fn.arity())
                          .map(Parser::parse)
                          .toArray(Expr[]::new);
                  return (fn.ordinal() + 1) + "/400*(" + Expr.call(fn, arguments) + ")";
                })
            .collect(Collectors.joining(" + "));
    return Model.named("coding: none \\u000a */ \"\"\"\nimport é")
        .period(1)
        .parameter("lambda", 0.5)
        .parameter("double", -0.25)
        .parameter("ω", 2)
        .parameter("math", 3)
        .parameter("c1", 0.7)
        .equation("z", all + " - 2*z")
        .equation(
            "out",
            "lambda*cos(2*pi*t)*z + double*out/ω^math + c1*erfc(4*z + 1) + erf(-3 - z) + if(z < -9)then(log(-z - 9))else(cbrt(-2 - z))")
        .initial("z", 0.3)
        .initial("out", 0.6)
        .build();
  }

  private String run(String... command) throws IOException, InterruptedException {
    Path log = folder.resolve("log");
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertTrue(process.waitFor(2, TimeUnit.MINUTES));
    } finally {
      process.destroyForcibly();
    }
    String output = Files.readString(log, StandardCharsets.ISO_8859_1);
    assertEquals(0, process.exitValue(), output);
    return output;
  }

  private static double[] numbers(String line) {
    return Arrays.stream(line.strip().split("\\s+")).mapToDouble(Double::parseDouble).toArray();
  }

  private static double[] point(int size) {
    return new Random(size).doubles(size, 0.3, 0.9).toArray();
  }

  /** The system with its first parameter changed, which the exported code must follow. */
  private static AveragedSystem changed(Averaging averaging) {
    Map.Entry<String, Double> first =
        averaging.formulas().parameters().entrySet().iterator().next();
    return averaging.build().with(first.getKey(), 1.25 * first.getValue());
  }

  private static List<double[]> expected(AveragedSystem system) {
    double[] z = point(system.states().size());
    return List.of(
        system.rates(z),
        system.pullback(TIME, z),
        system.inverse(TIME, point(system.model().states().size())));
  }

  @Test
  void pythonGivesTheSameValues() throws Exception {
    for (Averaging averaging : cases()) {
      AveragedSystem system = changed(averaging);
      Files.writeString(folder.resolve("averaged.py"), Export.python(averaging.formulas()));
      String script =
          "from averaged import *\nfor f, z in (rates, %1$s), (pullback, %1$s), (inverse, %2$s): print(*f(%3$s, z, %4$s))"
              .formatted(
                  Arrays.toString(point(system.states().size())),
                  Arrays.toString(point(system.model().states().size())),
                  TIME,
                  system.model().parameters().values().iterator().next());
      List<String> lines = run("python3", "-B", "-c", script).lines().toList();
      for (int i = 0; i < 3; i++) {
        assertArrayEquals(expected(system).get(i), numbers(lines.get(i)), 1e-11, system.toString());
      }
    }
  }

  @Test
  void pythonOverflowsAsTheLibraryDoes() throws Exception {
    Model steep =
        OdeFile.parse(
            "par k=1000\nx'=-x+(1+sin(2*pi*t))*(1/(1+exp(-k*(x-1))) + 1/cosh(9*k*x)^2 + atan(sinh(-9*k*x))"
                + " + 1/(1+(k*x)^301) + 1/(1+1/exp(k*(x-1))))");
    Files.writeString(folder.resolve("averaged.py"), Export.python(Averaging.of(steep).formulas()));
    String printed = run("python3", "-B", "-c", "from averaged import *\nprint(*rates(0, [0.1]))");
    assertArrayEquals(new double[] {-0.1 - Math.PI / 2}, numbers(printed), 1e-15);
  }

  private URLClassLoader compiled(String source) throws IOException {
    Path file = Files.writeString(folder.resolve("Averaged.java"), source);
    assertEquals(
        0,
        ToolProvider.getSystemJavaCompiler()
            .run(null, null, null, "-proc:none", "-cp", folder.toString(), file.toString()));
    return new URLClassLoader(new URL[] {folder.toUri().toURL()}, null);
  }

  private static Object instance(ClassLoader loader) throws ReflectiveOperationException {
    var constructor = loader.loadClass("Averaged").getDeclaredConstructor();
    constructor.setAccessible(true);
    return constructor.newInstance();
  }

  private static double[] call(Object code, String name, double[] argument)
      throws ReflectiveOperationException {
    var method = code.getClass().getMethod(name, double.class, double[].class);
    method.setAccessible(true);
    return (double[]) method.invoke(code, TIME, argument);
  }

  @Test
  void javaGivesTheSameValues() throws Exception {
    for (Averaging averaging : cases()) {
      AveragedSystem system = changed(averaging);
      try (URLClassLoader loader = compiled(Export.java(averaging.formulas()))) {
        Object code = instance(loader);
        var first = code.getClass().getFields()[0];
        first.setAccessible(true);
        first.setDouble(code, 1.25 * first.getDouble(code));
        List<String> names = List.of("rates", "pullback", "inverse");
        for (int i = 0; i < 3; i++) {
          double[] argument = point((i < 2 ? system.states() : system.model().states()).size());
          assertArrayEquals(
              expected(system).get(i),
              call(code, names.get(i), argument),
              1e-11,
              system.toString());
        }
      }
    }
  }

  @Test
  void aSingleFormulaIsExportedToo() throws Exception {
    Formula corrector =
        Averaging.of(FormulaModels.reference("chemistry")).order(2).formulas().corrector(2);
    double[] expected = corrector.value(TIME, 1.3, 0.45);
    try (URLClassLoader loader = compiled(Export.java(corrector))) {
      assertArrayEquals(expected, call(instance(loader), "value", new double[] {1.3, 0.45}), 1e-14);
    }
    String script = Export.python(corrector) + "print(*value(" + TIME + ", [1.3, 0.45]))";
    assertArrayEquals(
        expected,
        numbers(run("python3", Files.writeString(folder.resolve("one.py"), script).toString())),
        1e-14);
  }

  @Test
  void aFrameWithoutAnInverseIsExportedInItsOwnVariables() throws Exception {
    Model model =
        Model.named("cubic")
            .equation("x", "0.1*cos(t) - 0.1*x")
            .frame(Frame.variables("y").where("x", "y + y^3").build())
            .build();
    Averaging averaging = Averaging.of(model).order(2);
    String script =
        Export.python(averaging.formulas()) + "print(*pullback(1, [0.5]), *uncorrected(1, [0.5]))";
    assertArrayEquals(
        new double[] {
          averaging.build().pullback(1, 0.5)[0], averaging.build().inverse(1, 0.625)[0]
        },
        numbers(run("python3", Files.writeString(folder.resolve("frame.py"), script).toString())),
        1e-13);
  }

  @Test
  void xppautIntegratesTheAveragedSystemAndPullsItBack() throws Exception {
    for (Averaging averaging : cases()) {
      AveragedSystem system = averaging.build();
      String text = Export.ode(averaging.formulas());
      double[] start = system.inverse(0, system.model().initial());
      assertArrayEquals(
          system.rates(start), OdeFile.parse(text).rates(0, start), 1e-11, system.toString());
      Files.writeString(
          folder.resolve("averaged.ode"),
          text.replaceFirst("(@ bound=[^,\\n]*).*", "$1,total=0.2,dt=0.002"));
      Files.deleteIfExists(folder.resolve("output.dat"));
      run("xppaut", "-silent", "averaged.ode");
      double[] row = numbers(Files.readAllLines(folder.resolve("output.dat")).get(100));
      Trajectory expected = Pullback.of(system).until(0.2).every(0.1).estimate(false).solve();
      // XPPAUT writes single precision.
      assertArrayEquals(
          expected.last(),
          Arrays.copyOfRange(row, 1 + start.length, row.length),
          1e-6,
          system.toString());
    }
  }
}
