package org.lieavg.internal.symbolic.compile;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.lieavg.internal.symbolic.expression.Parser;

class ProgramTest {
  @Test
  void whatDependsOnParametersAloneIsWorkedOutOnBinding() {
    Program program =
        new Program(
            List.of(Parser.parse("exp(-a/b)*x + t"), Parser.parse("sin(a)")),
            List.of("x"),
            List.of("a", "b"));
    VectorFunction first = program.bind(new double[] {1, 2});
    VectorFunction second = program.bind(new double[] {3, 4});
    double[] out = new double[2];
    first.apply(5, new double[] {7}, out);
    assertArrayEquals(new double[] {Math.exp(-0.5) * 7 + 5, Math.sin(1)}, out, 1e-15);
    second.apply(0, new double[] {2}, out);
    assertArrayEquals(new double[] {Math.exp(-0.75) * 2, Math.sin(3)}, out, 1e-15);
    assertTrue(program.operations() < 10, "a call is left in each evaluation");
  }
}
