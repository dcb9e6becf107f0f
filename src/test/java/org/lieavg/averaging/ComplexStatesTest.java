package org.lieavg.averaging;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.averaging.Exact.assertSame;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lieavg.InputException;
import org.lieavg.internal.cli.Run;
import org.lieavg.io.Export;
import org.lieavg.io.OdeFile;
import org.lieavg.model.Frame;
import org.lieavg.model.Model;

class ComplexStatesTest {
  private static final Model KERR =
      Model.named("Kerr")
          .parameter("k", 0.01)
          .parameter("K", 0.01)
          .parameter("F", 0.03)
          .parameter("w", 1.05)
          .complexEquation("a", "-(i + k)*a - i*K*abs(a)^2*a - 2*i*F*cos(w*t)")
          .initial("a", 0)
          .frame(Frame.rotating("a", "b", "w"))
          .build();

  @Test
  void aKerrCavityComesBackInComplexForm() {
    Formulas formulas = Averaging.of(KERR).order(3).formulas();
    assertSame("(i*(w - 1) - k)*b - i*K*abs(b)^2*b - i*F", formulas.term(1).component("b"));
    assertEquals("0", formulas.term(2).component("b"));
    assertSame("-i*K*F^2*b/(2*w^2)", formulas.term(3).component("b"));
    assertSame("K*F^2*b_im/(2*w^2)", formulas.term(3).component("b_re"));
    assertEquals(formulas.field().size(), formulas.decimal().field().size());

    assertTrue(Export.text(formulas).contains("\nb' = "));
    assertArrayEquals(
        new double[] {0.298743031712, -0.532686890951},
        Pullback.of(Averaging.of(KERR).order(8).build()).at(300).solve().last(),
        1e-8);
  }

  @Test
  void twoLevelsHaveTheirBlochSiegertShift() {
    Model atom =
        Model.named("two levels")
            .parameter("G", 0.1)
            .parameter("w", 1)
            .complexEquation("a", "-i*(a/2 + G*cos(w*t)*b)")
            .complexEquation("b", "-i*(-b/2 + G*cos(w*t)*a)")
            .initial("a", 1)
            .initial("b", 0)
            .frame(Frame.rotating("a", "A", "w/2").and(Frame.rotating("b", "B", "-w/2")))
            .build();
    assertSame(
        "-i*(((1 - w)/2 + G^2/(8*w) - (1 - w)*G^2/(16*w^2))*A + (G/2 - G^3/(32*w^2))*B)",
        Averaging.of(atom).order(3).formulas().field().component("A"));
    assertArrayEquals(
        new double[] {-0.855047014775, 0.450278048433, 0.148658929530, -0.209868540508},
        Pullback.of(atom).accuracy(1e-8).at(1000).solve().last(),
        1e-8);
  }

  @Test
  void theDefectFallsOneOrderBeyondTheFormulas() {
    Model model =
        Model.named("m")
            .parameter("e", 0.1)
            .complexEquation("a", "e*(i*abs(a)^2*a + exp(3*i*t)*conj(a) + cos(3*t))")
            .build();
    assertEquals(
        4, Defects.order(model, Averaging.of(model).order(3).formulas(), 0.05, 0.5, 0.25), 0.1);
  }

  @Test
  void arithmeticAndDefinitionsAreThoseOfComplexNumbers() {
    Model model =
        Model.named("m")
            .complexEquation("a", "f(a, 2)/g + a^-2 + S(t + 1)*conj(a) + x")
            .function("f", List.of("z", "n"), "exp(z)*z^3/n")
            .define("g", "a - 2*i + h")
            .define("h", "abs(a)*im(a)")
            .forcing("S", "exp(i*t)")
            .equation("x", "re(g)")
            .build();
    Complex a = new Complex(0.3, -0.7);
    Complex g = a.add(new Complex(a.abs() * -0.7, -2));
    Complex rate =
        a.exp()
            .multiply(a.pow(3))
            .divide(2)
            .divide(g)
            .add(a.pow(-2))
            .add(new Complex(0, 1.5).exp().multiply(a.conjugate()))
            .add(4);
    double[] expected = {rate.getReal(), rate.getImaginary(), g.getReal()};
    assertArrayEquals(expected, model.rates(0.5, 0.3, -0.7, 4), 1e-13);
    assertArrayEquals(
        expected, model.toBuilder().output("n", "abs(a)").build().rates(0.5, 0.3, -0.7, 4), 1e-13);
  }

  @ParameterizedTest
  @CsvSource({
    "sin(a), x, 0, has a complex argument",
    "a, x, i*x, is complex",
    "a, i, 0, imaginary unit",
    "a, a_re, 0, for its parts",
    "a, a_im, 0, for its parts",
    "conj(y), x, 0, name 'y'"
  })
  void whatHasNoComplexMeaningIsRefused(String rate, String state, String other, String words) {
    Model.Builder builder = Model.named("m").complexEquation("a", rate).equation(state, other);
    String message = assertThrows(InputException.class, builder::build).getMessage();
    assertTrue(message.contains(words), message);
  }

  @Test
  void aFileMarksItsComplexStates(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("m.ode"),
            "# lieavg: complex a\n# lieavg: initial a 1+2*i\npar w=9\na'=i*a*cos(w*t)^2+exp(i*w*t)*conj(a)\ndone\n");
    Run run = Run.of("average", file.toString(), "--order", "2", "--symbolic");
    assertSame(
        "i*a/2 + i*a/w",
        run.out()
            .lines()
            .filter(line -> line.startsWith("a' = "))
            .findFirst()
            .orElse(run.err())
            .substring(5));
    Model model = OdeFile.read(file);
    assertTrue(Averaging.of(model).formulas().corrector(1).latex().contains("\\overline{a}"));
    assertEquals(2, Direct.of(model).at(0, 1).solve().values("a_im")[0]);
    OdeFile.write(model, folder.resolve("real.ode"));
    assertArrayEquals(
        model.rates(0.3, 1, 2), OdeFile.read(folder.resolve("real.ode")).rates(0.3, 1, 2), 1e-14);
  }
}
