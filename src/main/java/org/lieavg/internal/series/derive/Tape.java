package org.lieavg.internal.series.derive;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.doubles.DoubleList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.symbolic.algebra.Scalar;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.time.TimeRing;

/**
 * A ring that only records. The triangles run on it once, and a {@link Replay} then repeats their
 * operations at each state. An operation yields a number or a wave, which is a function of the
 * phase. Waves are dear, so numbers are kept out of them as factors, and no operation is recorded
 * twice.
 */
final class Tape implements TimeRing<Tape.Element> {
  enum Kind {
    /** Operation 0: the number one, and the wave that is one everywhere. */
    ONE,
    NUMBER_INPUT,
    /** Σ weight × number × number. */
    NUMBER_SUM,
    /** The mean of the wave that an INTEGRAL integrates. */
    MEAN,
    AT_ZERO,
    WAVE_INPUT,
    /** Σ weight × number × wave × wave. */
    WAVE_SUM,
    INTEGRAL;

    boolean isWave() {
      return compareTo(WAVE_INPUT) >= 0;
    }
  }

  /** The operands are earlier operations; a sum has two or three for each weight. */
  record Operation(Kind kind, IntList operands, DoubleList weights, @Nullable Expr input) {}

  /** A constant times the results of two operations. */
  record Element(double weight, int number, int wave) {}

  /** weight × p × q × a × b, with numbers p ≤ q and waves a ≤ b. */
  private record Product(double weight, int p, int q, int a, int b) {}

  private static final Comparator<Product> BY_WAVES =
      Comparator.comparingLong(x -> (long) x.a << 32 | x.b);
  private static final Comparator<Product> ORDER =
      BY_WAVES.thenComparingLong(x -> (long) x.p << 32 | x.q);

  /** Weights that cancel to this share of their sizes leave only rounding. */
  private static final double ROUNDING = 1e-14;

  private static final Element ONE = new Element(1, 0, 0);

  private final List<Operation> operations = new ArrayList<>();
  private final Map<Operation, Integer> known = new HashMap<>();

  Tape() {
    record(Kind.ONE, IntList.of(), DoubleList.of());
  }

  List<Operation> operations() {
    return operations;
  }

  /** What a formula in t, the states and the parameters is at the state of the replay. */
  Element input(Expr formula) {
    if (formula.isNumber(1)) {
      return ONE;
    }
    Kind kind = formula.hasTime() ? Kind.WAVE_INPUT : Kind.NUMBER_INPUT;
    int id = record(new Operation(kind, IntList.of(), DoubleList.of(), formula));
    return kind.isWave() ? new Element(1, 0, id) : new Element(1, id, 0);
  }

  private int record(Kind kind, IntList operands, DoubleList weights) {
    return record(new Operation(kind, operands, weights, null));
  }

  private int record(Operation operation) {
    return known.computeIfAbsent(
        operation,
        key -> {
          operations.add(operation);
          return operations.size() - 1;
        });
  }

  private int apply(Kind kind, int operand) {
    return record(kind, IntList.of(operand), DoubleList.of());
  }

  @Override
  public Element one() {
    return ONE;
  }

  @Override
  public @Nullable Element mean(Element f) {
    if (operations.get(f.wave).kind == Kind.INTEGRAL) {
      return null;
    }
    return f.wave == 0 ? f : times(f, apply(Kind.MEAN, apply(Kind.INTEGRAL, f.wave)));
  }

  @Override
  public @Nullable Element atZero(Element f) {
    return f.wave == 0 ? f : times(f, apply(Kind.AT_ZERO, f.wave));
  }

  /** The element with a number in the place of its wave. */
  private @Nullable Element times(Element f, int number) {
    Total sum = new Total();
    sum.addProduct(new Element(f.weight, f.number, 0), new Element(1, number, 0), Scalar.ONE);
    return sum.result();
  }

  @Override
  public @Nullable Element integral(Element f) {
    return f.wave == 0 ? null : new Element(f.weight, f.number, apply(Kind.INTEGRAL, f.wave));
  }

  @Override
  public Sum<Element> sum() {
    return new Total();
  }

  private final class Total implements Sum<Element> {
    private final List<Product> products = new ArrayList<>();

    @Override
    public void add(Element a, Scalar weight) {
      addProduct(a, ONE, weight);
    }

    @Override
    public void addProduct(Element a, Element b, Scalar weight) {
      products.add(
          new Product(
              weight.doubleValue() * a.weight * b.weight,
              Math.min(a.number, b.number),
              Math.max(a.number, b.number),
              Math.min(a.wave, b.wave),
              Math.max(a.wave, b.wave)));
    }

    @Override
    public @Nullable Element result() {
      products.sort(ORDER);
      List<Product> terms = new ArrayList<>();
      for (List<Product> like : runs(products, BY_WAVES)) {
        List<Product> merged = merged(like);
        if (!merged.isEmpty()) {
          Product first = merged.get(0);
          int number = merged.size() == 1 && first.p == 0 ? first.q : sum(Kind.NUMBER_SUM, merged);
          terms.add(new Product(first.weight, 0, number, first.a, first.b));
        }
      }
      if (terms.size() != 1) {
        return terms.isEmpty()
            ? null
            : new Element(terms.get(0).weight, 0, sum(Kind.WAVE_SUM, terms));
      }
      Product x = terms.get(0);
      int wave = x.a == 0 ? x.b : sum(Kind.WAVE_SUM, List.of(new Product(1, 0, 0, x.a, x.b)));
      return new Element(x.weight, x.q, wave);
    }

    private static List<Product> merged(List<Product> sorted) {
      List<Product> merged = new ArrayList<>();
      for (List<Product> same : runs(sorted, ORDER)) {
        double weight = 0;
        double size = 0;
        for (Product x : same) {
          weight += x.weight;
          size += Math.abs(x.weight);
        }
        if (!(Math.abs(weight) <= ROUNDING * size && Double.isFinite(weight))) {
          Product x = same.get(0);
          merged.add(new Product(weight, x.p, x.q, x.a, x.b));
        }
      }
      return merged;
    }

    private static List<List<Product>> runs(List<Product> sorted, Comparator<Product> order) {
      List<List<Product>> runs = new ArrayList<>();
      for (int from = 0, to = 1; from < sorted.size(); to++) {
        if (to == sorted.size() || order.compare(sorted.get(from), sorted.get(to)) != 0) {
          runs.add(sorted.subList(from, to));
          from = to;
        }
      }
      return runs;
    }

    /** Records the sum over its first weight, so that multiples of one sum share an operation. */
    private int sum(Kind kind, List<Product> terms) {
      IntList operands = new IntArrayList(3 * terms.size());
      DoubleList weights = new DoubleArrayList(terms.size());
      for (Product x : terms) {
        weights.add(x.weight / terms.get(0).weight);
        operands.addAll(kind.isWave() ? IntList.of(x.q, x.a, x.b) : IntList.of(x.p, x.q));
      }
      return record(kind, operands, weights);
    }
  }
}
