package org.lieavg.internal.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.lieavg.support.Texts.assertHas;
import static org.lieavg.support.Texts.assertLacks;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.lieavg.support.Answer;
import org.lieavg.support.Tools;

/** What a class of students does to a kernel. */
class SurvivalIT extends KernelTestBase {
  @Test
  void rerunningCellsKeepsTheValuesOfOthers() {
    String first =
        """
        double k = 2;
        double h(double x) { return x + 1; }
        record Point(double x) { double scaled() { return k * x; } }""";
    kernel.run(first).ok();
    kernel.run("var b = k + 1; var c = h(1); var point = new Point(3);").ok();
    kernel.run("DoubleUnaryOperator g = x -> k * h(x);").ok();
    String all = "List.of(b, c, point.scaled(), g.applyAsDouble(1))";

    assertEquals("", kernel.run(first + "import java.text.*;").ok().stream("stderr"));
    assertEquals("[3.0, 2.0, 6.0, 4.0]", kernel.run(all).text());

    // Values stay, and code made earlier sees the edits.
    kernel.run(first.replace("k = 2", "k = 5").replace("x + 1", "x + 9")).ok();
    assertEquals("[3.0, 2.0, 15.0, 50.0]", kernel.run(all).text());

    // A typo makes JShell start its class names afresh.
    kernel.run("double h(double x) { return \"\"; }").error();
    kernel.run(first).ok();
    assertEquals("[3.0, 2.0, 6.0, 4.0]", kernel.run(all).text());
  }

  @Test
  void reusingANameForAnotherTypeKeepsWhatWasMadeFromIt() {
    kernel.run("var u = 1.5; var v = u * 2;").ok();
    kernel.run("var u = \"twice is \" + v;").ok();
    assertEquals("twice is 3.0, 3.0", kernel.run("u + \", \" + v").text());
  }

  @Test
  void aFailedDeclarationChangesNothing() {
    kernel.run("double w = 4;").ok();
    for (String bad : List.of("double w = typo;", "var w = \"\" + 1 / 0;", "var fresh = 1 / 0;")) {
      Answer answer = kernel.run(bad);
      assertEquals(List.of("error", ""), List.of(answer.status(), answer.stream("stderr")));
    }
    assertEquals("4.0", kernel.run("w").text());
    assertHas(kernel.run("fresh").error(), "cannot find symbol");
  }

  @Test
  void anEditedClassNamesTheVariablesItEmpties() {
    kernel.run("record Pair(int a) {} var pair = new Pair(1);").ok();
    assertHas(kernel.run("record Pair(int a, int b) {}").stream("stderr"), "pair has lost");
  }

  @Test
  void assertionsAreCheckedWhereverTheyStand() {
    String cell =
        """
        int positive(int x) { assert x > 0 : "negative"; return x; }
        int pair() { assert true; return 2; }
        IntSupplier sure = () -> { assert pair() == 2; return 10; };
        class Sure { int one() { assert sure != null; return 1; } }
        assert positive(1) == 1;
        positive(3) + pair() + sure.getAsInt() + new Sure().one()""";
    assertEquals("16", kernel.run(cell).text());
    assertEquals("16", kernel.run(cell).text());
    assertHas(kernel.run("positive(-1)").error(), "AssertionError: negative", "line 1:");
  }

  @Test
  void aRecordMayCheckItsComponents() {
    String cell =
        "// A rate\nrecord Rate(double k) {\n  Rate { assert k > 0 : k; }\n}\nnew Rate(2).k()";
    assertEquals("2.0", kernel.run(cell).text());
    assertEquals("2.0", kernel.run(cell).text());
    assertHas(kernel.run("new Rate(-1)").error(), "AssertionError: -1.0", "line 3:");
  }

  @Test
  void whatTheCompilerGeneratesSurvivesEdits() {
    String cell =
        """
        enum Season { WET, DRY { int rain() { return 0; } }; int rain() { return 9; } }
        int rank(Season s) { switch (s) { case WET: return 1; case DRY: return 2; } return 3; }
        int do_iterate(int x) { return x; }
        int price$() { return 1; }
        var inner = new Object() { class In { int get() { return do_iterate(1); } } In in = new In(); };
        var sendable = (IntSupplier & Serializable) () -> price$();""";
    kernel.run(cell).ok();
    kernel.run("enum Season { COLD, DRY, WET }").ok();
    kernel.run("int do_iterate(int x) { return 5 * x; } int price$() { return 7; }").ok();
    String all =
        "List.of(rank(Season.WET), rank(Season.COLD), inner.in.get(), sendable.getAsInt())";
    assertEquals("[1, 3, 5, 7]", kernel.run(all).text());
  }

  @Test
  void aClassDeclaredAgainSetsItsStaticFieldsAgain() {
    String share = "class Share { static final int EACH = 12 / heads; } Share.EACH";
    assertHas(kernel.run("int heads = 0; " + share).error(), "/ by zero");
    assertHas(kernel.run("heads = 2; Share.EACH").error(), "static fields of Share");
    assertEquals("6", kernel.run(share).text());
    assertEquals("4", kernel.run("heads = 3; " + share).text());
  }

  @Test
  void noOutputIsLost() {
    Answer flood =
        kernel.run(
            "for (int i = 0; i < 20000; i++) { System.out.println(i); System.err.println(i); }");
    String lines = IntStream.range(0, 20000).mapToObj(i -> i + "\n").collect(Collectors.joining());
    assertEquals(lines, flood.stream("stdout"));
    assertEquals(lines, flood.stream("stderr"));
    Answer displays = kernel.run("for (int i = 0; i < 1100; i++) display(i);");
    assertEquals(1100, displays.all("display_data").size());
  }

  @Test
  void outputKeepsItsOrderAndItsCharacters() {
    Answer answer =
        kernel.run(
            """
            { for (byte part : "ε𝜋".getBytes("UTF-8")) System.out.write(part);
              display(1); System.out.print("no newline"); System.out.close(); }
            2""");
    assertEquals(
        List.of("execute_input", "stream", "display_data", "stream", "execute_result"),
        answer.outputs().stream().map(o -> o.get("type").getAsString()).toList());
    assertEquals("ε𝜋no newline", answer.stream("stdout"));
    assertEquals("open", kernel.run("printf(\"open\");").stream("stdout"));
  }

  @Test
  void anInterruptEndsTheCellAndKeepsTheVariables() {
    kernel
        .run("int kept = 7; long fib(int n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); }")
        .ok();
    for (String endless :
        List.of(
            "while (true) {}",
            "while (true) try { Thread.sleep(99999); } catch (Throwable t) {}",
            "while (true) System.out.println(kept);",
            "kept = (int) fib(200);",
            "while (true) try { eval(\"while (true) {}\"); } catch (Throwable t) {}",
            "kept = System.in.read();")) {
      assertInterrupts(endless);
    }
    assertEquals("7", kernel.run("kept").text());
  }

  @Test
  void anInterruptEndsADerivationOrARunInsideTheLibrary() {
    Path model = Path.of("src/test/resources/reference/models/chemistry-seasons.ode");
    kernel.run("%%ode seasons\n" + Tools.read(model)).ok();
    kernel.run("var slow = Averaging.of(seasons).order(2).build();").ok();
    assertInterrupts("slow = Averaging.of(seasons).order(12).build();");
    assertInterrupts("Direct.of(seasons).until(1e8).every(1e4).solve();");
    assertInterrupts("Pullback.of(slow).until(1e8).every(0.01).stream((t, x) -> {});");
    assertEquals("2", kernel.run("slow.order()").text());
  }

  @Test
  void codeThatIgnoresAnInterruptIsLeftBehindAndAssignsNothing() {
    kernel.run("var gate = new CompletableFuture<Integer>(); int late = 1;").ok();
    Answer answer = kernel.interrupt("{ printf(\"go\"); late = gate.join(); }", 0);
    assertHas(answer.error(), "Interrupted", "still running");
    kernel.run("gate.complete(2);").ok();
    awaitOtherCells();
    assertEquals("1", kernel.run("late").text());
  }

  @Test
  void aStackOverflowOrAnExitLeavesItAnswering() {
    Answer overflow = kernel.run("int deep(int n) {\n  return deep(n + 1) + 1;\n}\ndeep(0)");
    assertHas(overflow.error(), "StackOverflowError", "line 2:", "line 4:");
    String selfShowing = "new Object() { public String toString() { return \"\" + this; } }";
    assertHas(kernel.run(selfShowing).error(), "StackOverflowError");
    for (String exit :
        List.of(
            "System.exit(0)",
            "Runtime.getRuntime().halt(0)",
            "IntStream.of(0).forEach(System::exit)")) {
      assertHas(kernel.run(exit).error(), "would end the kernel");
    }
    assertEquals("2", kernel.run("1 + 1").text());
  }

  @Test
  void aVariableThatFillsTheHeapCanBeEmptied() {
    for (int size : List.of(100_000, 30)) {
      String fill = "var hoard = new LinkedList<long[]>(); while (true) hoard.add(new long[%d]);";
      assertHas(kernel.run(fill.formatted(size)).error(), "OutOfMemoryError", "-Xmx");
      assertEquals("2", kernel.run("hoard = null; System.gc(); 1 + 1").text());
    }
  }

  @Test
  void aWronglySignedMessageIsIgnored() {
    kernel.run("int guarded = 1;").ok();
    kernel.sendWronglySigned("guarded = 2;");
    do {
      assertEquals("1", kernel.run("guarded").text());
    } while (kernel.log().split("invalid signature", -1).length < 3);
  }

  private void assertInterrupts(String endless) {
    String error = kernel.interrupt("{ printf(\"go\"); " + endless + " }", 0.1).error();
    assertHas(error, "Interrupted", "line 1:");
    assertLacks(error, "Exception");
    awaitOtherCells();
  }

  /** Hangs, and so fails the test, if an earlier cell is still running. */
  private void awaitOtherCells() {
    kernel
        .run(
            """
            for (Thread other : Thread.getAllStackTraces().keySet())
              if (other.getName().equals("cell") && other != Thread.currentThread()) other.join();""")
        .ok();
  }
}
