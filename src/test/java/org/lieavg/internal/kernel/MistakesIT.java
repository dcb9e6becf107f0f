package org.lieavg.internal.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.lieavg.support.Texts.assertHas;
import static org.lieavg.support.Texts.assertLacks;

import java.util.Map;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.lieavg.support.Answer;

/** What those who know Python or MATLAB type, and the correct Java that looks like it. */
class MistakesIT extends KernelTestBase {
  private static final String NAMES =
      """
      var builder = Model.named("growth").parameter("r", 0.5).parameter("a", 2)
          .equation("x", "(r + a*sin(2*pi*t))*x*(1 - x)").initial("x", 0.1);
      var growth = builder.build();
      var run = Direct.of(growth).until(1);
      var full = run.solve();
      var k = 3; double a = 1, w = 2; double[] xs = {1, 2};
      """;

  @BeforeEach
  void declare() {
    if (!kernel.run("xs").status().equals("ok")) {
      kernel.run(NAMES).ok();
    }
  }

  @Test
  void wholeNumbersThatEndUpRealStopTheCellBeforeItRuns() {
    each(
        """
        growth.with("r", 1/2) => Write 1.0/2,
        builder.initial("x", -1 / 10) => Write -1.0 / 10,
        pow(8, 1/3) => 1.0/3
        new double[] {0.1, 1/4} => 1.0/4
        growth.with("a", k/2) => Write k/2.0,
        var n = 7; run.from(1 + abs(n/k)) => Write (double) n/k,
        run.until(10^2) => pow(10, 2)
        run.tolerance(10^-6) => pow(10, -6)
        run.until(1 + 2*(k + 1)^3 - 1) => pow(k + 1, 3)
        var energy = 1/2*a*w => 1.0/2
        double half(int n) { return n/2; } => n/2.0
        static int two() { return 2; } static double third = two()/3; => two()/3.0
        IntStream.range(0, 9).mapToDouble(i -> i/10) => i/10.0
        for (int i = 0; i < 9; i++) { a += i > 3 ? i/9 : 0; } => i/9.0
        if (a < 1/2) {} => 1.0/2
        record Point(double x) {} new Point(List.of(1).get(0)/2) => get(0)/2.0
        (double) (k/2) => k/2.0
        var dt = 1/100; var step = 2*dt; run.every(step) => sets dt: 1/100
        %time sqrt(1/2) => 1.0/2
        """,
        (code, mend) -> {
          boolean magic = code.startsWith("%");
          Answer answer = kernel.run(magic ? code : "print(\"ran\");\n" + code);
          assertHas(answer.error(), mend, "^");
          assertLacks(answer.stream("stdout"), "ran");
        });
  }

  @Test
  void aQuotientIsFollowedIntoLaterCellsUntilItIsMended() {
    kernel.run("var h = 1/2;").ok();
    assertHas(kernel.run("growth.with(\"r\", h)").error(), "sets h", "1.0/2");
    kernel.run("var h = 1;").ok();
    kernel.run("growth.with(\"r\", h)").ok();
  }

  @Test
  void arithmeticThatIsMeantToBeOnIntegersStaysJavas() {
    each(
        """
        k/2 => 1
        xs[k/2] + new double[k/2].length => 3.0
        int middle = k/2; sqrt(middle) => 1.0
        var centre = k/2; xs[centre] => 2.0
        sqrt(8/2) + k*(k + 1)/2 + (k - k % 2)/2 => 9.0
        static final int SIZE = 8; SIZE/2*a => 4.0
        a*(int) (k/2) + floor(k/2) + floorDiv(k, 2) + (int) w/2 => 4.0
        hypot(k/2*3, k % 2*4) => 5.0
        (k ^ (k >>> 1))*0.5 + (k ^ 0xF) => 13.0
        (k ^ 1) + " " + k/2 + (true ^ false) => 2 1true
        a/2 + 1/w + 1.0/2 /* 1/2 */ + "1/2".length() => 4.5
        growth.toBuilder().equation("x", "x^2/2").build().rates(0, 1)[0] => 0.5
        IntStream.range(0, 4).map(i -> i/2).sum()*a => 2.0
        """,
        (code, value) -> {
          Answer answer = kernel.run(code);
          assertEquals(value, answer.text(), code);
          assertEquals("", answer.stream("stderr"), code);
        });
  }

  @Test
  void whatRunsButIsHardlyMeantIsPointedOut() {
    each(
        """
        builder.equation("v", "1"); => builder = builder.equation(
        growth.with("a", 1); 0 => growth = growth.with(
        for (int i = 0; i < 1; i++) Chart.of(full); => display(
        List.of(full).forEach(one -> Chart.of(one)) => display(
        var sum = 0; sum += 0.5; => Declare it as a double
        "x = " + xs => Arrays.toString(xs)
        1/2 => 1.0/2
        print(10^2) => pow(10, 2)
        """,
        (code, mend) -> assertHas(kernel.run(code).ok().stream("stderr"), "Warning", mend));
    String meant =
        "run.solve(); builder.build(); Chart.of(full).save(\"a.svg\"); growth.with(\"a\", 1);";
    assertEquals("", kernel.run(meant).ok().stream("stderr"));
  }

  @Test
  void aCompileErrorLeadsWithItsMend() {
    each(
        """
        (a/w)^2 => pow(a/w, 2)
        3*(a/w)**2 => pow((a/w), 2)
        growth.with('omega', 4*PI) => "omega"
        growth.with('r', 4) => "r"
        Averaging.of(builder) => Add .build() after 'builder'
        Chart.of(full, run) => Add .solve() after 'run'
        run.solve => solve()
        run.last() => Put .solve() before .last
        fast = growth.with("a", 1) => var fast =
        disp(a) => write print
        help(Pullback) => Shift-Tab
        run.untill(10) => Did you mean until?
        Pulback.of(growth) => Did you mean Pullback?
        growth.with("a", 4*pi) => write PI
        double turn = 2*pi; => write PI
        double area(double r) { return pi*r*r; } area(1) => write PI
        builder.equation("x", r*x*sin(2*pi*t)) => "r*x*sin(2*pi*t)"
        var omega = 2; omega = 2.5; => double omega =
        run = run.solve() => var run =
        new Model("a") => Write Model and a dot
        List<Double> list = List.of(1, 2); => 1.0 for 1
        run.from([1, 0]) => from(1, 0)
        # a comment => starts with //
        % a comment => starts with //
        a = 1; % a comment => starts with //
        Frame.cartesian("x", "v", 0.95) => "0.95"
        Direct.of(pendulum) => run that cell first
        run.until(t = 10) => Leave out "t ="
        run.until("10") => without quotes
        Averaging.of(growth).order(a) => whole number
        2*xs => Arrays.stream
        xs(1) => xs[0]
        run.until(2PI) => 2*PI
        for i in range(3): => for (int i = 0;
        def f(x): => double f(double x)
        sqrt(2*(a + 1) => bracket is not closed
        """,
        (code, mend) -> assertHas(kernel.run(code).error().lines().findFirst().get(), mend));
    assertHas(kernel.run("var p = 1\nvar q = 2").error(), "semicolon.\n';' expected");
  }

  @Test
  void arraysPrintTheirElements() {
    String code =
        "print(\"at\", 1, xs); print(new double[][] {xs}); System.out.println(xs); print()";
    assertEquals(
        "at 1 [1.0, 2.0]\n[[1.0, 2.0]]\n[1.0, 2.0]\n\n", kernel.run(code).stream("stdout"));
    // A notebook that has a print of its own keeps it.
    assertEquals("2", kernel.run("int print(char c) { return 2; }\nprint('c')").text());
  }

  @Test
  void tabInsideQuotesOffersTheModelsNames() {
    each(
        """
        growth.with(" => ["r","a"]
        var other = growth.with("r", 1).with("a => ["a"]
        Chart.of(full).components(" => ["x"]
        Chart.of(Direct.of(growth).until(1).solve()).components("x", " => ["x"]
        Explorer.of(growth).slider(" => ["r","a","x"]
        print(" => []
        """,
        (code, names) -> {
          Answer answer = kernel.request("complete_request", Map.of("code", code));
          assertEquals(names, answer.reply().get("matches").toString(), code);
        });
  }

  private static void each(String table, BiConsumer<String, String> test) {
    Assertions.assertAll(
        table
            .lines()
            .map(line -> line.split(" => "))
            .map(row -> () -> test.accept(row[0], row[1])));
  }
}
