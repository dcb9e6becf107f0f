package org.lieavg.internal.symbolic.expression;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.lieavg.InputException;
import org.lieavg.internal.symbolic.expression.Expr.Op;

class ExpressionTest {
  private static Expr random(Random random, int depth) {
    if (depth == 0 || random.nextInt(8) == 0) {
      return random.nextBoolean()
          ? Expr.symbol(List.of("x", "t", "pi", "θ_1").get(random.nextInt(4)))
          : Expr.number(random.nextGaussian() * Math.pow(10, random.nextInt(40) - 20));
    }
    Fn fn = Fn.values()[random.nextInt(Fn.values().length)];
    List<Expr> args = Stream.generate(() -> random(random, depth - 1)).limit(3).toList();
    return switch (random.nextInt(7)) {
      case 0 -> Expr.sum(args);
      case 1 -> Expr.negation(args.get(0));
      case 2 -> Expr.binary(Op.PRODUCT, args.get(0), args.get(1));
      case 3 -> Expr.binary(Op.QUOTIENT, args.get(0), args.get(1));
      case 4 -> Expr.binary(Op.POWER, args.get(0), args.get(1));
      case 5 -> Expr.apply("f", args);
      default -> Expr.call(fn, args.subList(0, fn.arity()).toArray(Expr[]::new));
    };
  }

  @ParameterizedTest
  @EnumSource
  void printThenParseIsTheIdentity(Dialect dialect) {
    Random random = new Random(1);
    for (int i = 0; i < 1000; i++) {
      Expr e = random(random, 4);
      assertEquals(e, Parser.parse(Printer.print(e, dialect), dialect));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "2^3^2; 512; 64",
        "-2^2; -4; -4",
        "2**-1; 0.5; 0.5",
        "3-1>0; 1; 2",
        "heav(0); 1; 1",
        "mod(-0.25,1); 0.75; 0.75",
        "if(1>2)then(3)else(4); 4; 4",
        "8/4/2 − 2·3; -5; -5"
      })
  void operatorsBindAsEachDialectSays(String text, double standard, double xpp) {
    assertEquals(standard, Evaluator.at(Parser.parse(text), 0));
    assertEquals(xpp, Evaluator.at(Parser.parse(text, Dialect.XPP), 0));
  }

  @ParameterizedTest
  @EnumSource
  void derivativesMatchDifferenceQuotients(Fn fn) {
    List<Expr> args =
        Stream.of(fn == Fn.ACOSH ? "1 + t^t" : "t^t - 0.1/t", "0.3*t^2", "sin(t)")
            .map(Parser::parse)
            .toList();
    Expr e = Expr.call(fn, args.subList(0, fn.arity()).toArray(Expr[]::new));
    double quotient = (Evaluator.at(e, 0.70001) - Evaluator.at(e, 0.69999)) / 2e-5;
    assertEquals(quotient, Evaluator.at(Derivative.of(e, "t"), 0.7), 1e-8);
    Expr twice = Exprs.add(e, Expr.symbol("y"), e);
    Map<Integer, Expr> row =
        Derivative.gradients(List.of(e, twice), Map.of("y", 0, "unused", 1, "t", 2)).get(1);
    assertEquals(List.of(0, 2), List.copyOf(row.keySet()));
    assertEquals(2 * quotient, Evaluator.at(row.get(2), 0.7), 2e-8);
  }

  @Test
  void syntaxErrorsSayWhereAndWhatToDo() {
    assertEquals(
        "no operator before 'x' at character 6 of \"1 + 2x\". Write a product with *, as in 2*x.",
        assertThrows(InputException.class, () -> Parser.parse("1 + 2x")).getMessage());
    for (String deep : List.of("(".repeat(9999), "-".repeat(9999), "x*".repeat(9999) + "x")) {
      assertTrue(
          assertThrows(InputException.class, () -> Parser.parse(deep))
              .getMessage()
              .contains("nest"));
    }
  }
}
