package org.lieavg.internal.symbolic.time;

import static org.lieavg.internal.symbolic.expression.Exprs.add;
import static org.lieavg.internal.symbolic.expression.Exprs.multiply;
import static org.lieavg.internal.symbolic.expression.Exprs.negate;
import static org.lieavg.internal.symbolic.expression.Exprs.subtract;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.Work;
import org.lieavg.internal.symbolic.compile.Program;
import org.lieavg.internal.symbolic.compile.VectorFunction;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Fn;

/**
 * Quadrature by a trigonometric polynomial through even nodes. A smooth function needs a quarter of
 * the nodes that pieces do, and the fast Fourier transform, compiled, integrates it.
 */
public final class FourierQuadrature implements Quadrature<FourierQuadrature> {
  /** Beyond this a function is so sharp that pieces serve it better. */
  public static final int MAX_NODES = 256;

  private static final int MIN_NODES = 16;
  private static final int NODES_PER_CYCLE = 8;

  /** The nodes of a {@link Grid} for the same forcing, for each one here, at most. */
  private static final int GAIN = 8;

  /** The code that gives the integral at the nodes, then the mean, then the size of the tail. */
  private record Rule(Program program, double[] sines, double[] cosines) {}

  private record Shape(int size, int fastest) {}

  private record Complex(Expr re, Expr im) {}

  private static final Map<Shape, Rule> RULES = new ConcurrentHashMap<>();

  private final Shape shape;
  private @Nullable Rule rule;
  private @Nullable VectorFunction transform;
  private final double[] transformed;
  private boolean resolved = true;

  private FourierQuadrature(int size, int fastest) {
    shape = new Shape(size, fastest);
    transformed = new double[size + 2];
  }

  /**
   * The fewest nodes at which no harmonic of the formulas can pass for another; null if they have
   * kinks in the phase t, or need too many.
   *
   * @param grid one that resolves their parts in t alone, and so has found any narrow pulse
   */
  public static @Nullable FourierQuadrature of(List<Expr> formulas, Grid grid) {
    double fastest = 1;
    for (Expr formula : formulas) {
      if (formula.nodes().stream().anyMatch(node -> node.hasTime() && node.isSwitch())) {
        return null;
      }
      fastest = Math.max(fastest, Math.rint(1 / Carrier.shortest(formula)));
    }
    int size = MIN_NODES;
    while (size <= MAX_NODES && (size < NODES_PER_CYCLE * fastest || GAIN * size < grid.size())) {
      size = next(size);
    }
    return size > MAX_NODES ? null : new FourierQuadrature(size, (int) fastest);
  }

  /** 16, 24, 32, 48, 64, ... */
  private static int next(int size) {
    return size + Integer.highestOneBit(size) / 2;
  }

  @Override
  public int size() {
    return shape.size;
  }

  @Override
  public double[] nodes() {
    return IntStream.range(0, size()).mapToDouble(j -> (double) j / size()).toArray();
  }

  private Rule rule() {
    if (rule == null) {
      // Rules are shared, so a charge for them would depend on what had run before.
      rule = RULES.computeIfAbsent(shape, key -> Work.free(() -> compile(key)));
    }
    return rule;
  }

  @Override
  public double integrate(double[] f, double allowed, double[] integral) {
    if (transform == null) {
      transform = rule().program.bind(new double[0]);
    }
    int n = size();
    transform.apply(0, f, transformed);
    System.arraycopy(transformed, 0, integral, 0, n);
    // Integration divides harmonic n/2 by πn.
    if (transformed[n + 1] > Math.PI * n * allowed) {
      resolved = false;
    }
    return transformed[n];
  }

  @Override
  public double integralCost() {
    return rule().program.operations();
  }

  /** The barycentric formula, with the weights (-1)^j cot π(phase - j/n). */
  @Override
  public ToDoubleFunction<double[]> at(double phase) {
    double[] sines = rule().sines;
    double[] cosines = rule().cosines;
    double sine = Math.sin(Math.PI * phase);
    double cosine = Math.cos(Math.PI * phase);
    double[] weights = new double[size()];
    double sum = 0;
    for (int j = 0; j < weights.length; j++) {
      double below = sine * cosines[j] - cosine * sines[j];
      double above = cosine * cosines[j] + sine * sines[j];
      weights[j] = (j % 2 == 0 ? above : -above) / (Math.abs(below) < 1e-100 ? 1e-100 : below);
      sum += weights[j];
    }
    for (int j = 0; j < weights.length; j++) {
      weights[j] *= 1 / sum;
    }
    return f -> Chebyshev.dot(weights, f, 0);
  }

  @Override
  public boolean isResolved() {
    return resolved;
  }

  @Override
  public void reset() {
    resolved = true;
  }

  @Override
  public FourierQuadrature finer() {
    return new FourierQuadrature(next(size()), shape.fastest);
  }

  private static Rule compile(Shape shape) {
    int n = shape.size;
    List<String> names = IntStream.range(0, n).mapToObj(j -> "f" + j).toList();
    List<Complex> c = transform(names.stream().map(Expr::symbol).toList());
    // Hartley's transform, Re - Im of Fourier's, is its own inverse; it is applied to c_k/(2πik).
    List<Expr> divided = new ArrayList<>();
    for (int k = 0; k < n; k++) {
      double scale = k == 0 || 2 * k == n ? 0 : 1 / (2 * Math.PI * n * (2 * k < n ? k : k - n));
      divided.add(multiply(Expr.number(scale), add(c.get(k).re, c.get(k).im)));
    }
    List<Expr> outputs = new ArrayList<>();
    transform(divided).forEach(h -> outputs.add(subtract(h.re, h.im)));
    outputs.add(multiply(Expr.number(1.0 / n), c.get(0).re));
    // The band is wide enough to hold an odd and an even multiple of the fastest harmonic.
    List<Expr> tail = new ArrayList<>();
    for (Complex harmonic : c.subList(n / 2 - 2 * shape.fastest, n / 2)) {
      tail.add(add(Expr.call(Fn.ABS, harmonic.re), Expr.call(Fn.ABS, harmonic.im)));
    }
    outputs.add(multiply(Expr.number(2.0 / n), add(tail)));
    return new Rule(
        new Program(outputs, names, List.of()),
        IntStream.range(0, n).mapToDouble(j -> Math.sin(Math.PI * j / n)).toArray(),
        IntStream.range(0, n).mapToDouble(j -> Math.cos(Math.PI * j / n)).toArray());
  }

  /** c_k = Σ f_j exp(-2πijk/n) for real f, by Cooley and Tukey's splitting. */
  private static List<Complex> transform(List<Expr> f) {
    int n = f.size();
    if (n == 1) {
      return List.of(new Complex(f.get(0), Expr.ZERO));
    }
    int radix = n % 2 == 0 ? 2 : 3;
    List<List<Complex>> parts = new ArrayList<>();
    for (int r = 0; r < radix; r++) {
      parts.add(
          transform(IntStream.iterate(r, j -> j < n, j -> j + radix).mapToObj(f::get).toList()));
    }
    List<Complex> c = new ArrayList<>();
    for (int k = 0; 2 * k <= n; k++) {
      Complex sum = parts.get(0).get(k % (n / radix));
      for (int r = 1; r < radix; r++) {
        Complex part = parts.get(r).get(k % (n / radix));
        Expr cos = cosine(4 * r * k, 4 * n);
        Expr sin = cosine(4 * r * k - n, 4 * n);
        sum =
            new Complex(
                add(sum.re, signed(multiply(cos, part.re), multiply(sin, part.im))),
                add(sum.im, signed(multiply(cos, part.im), negate(multiply(sin, part.re)))));
      }
      c.add(sum);
    }
    for (int k = c.size(); k < n; k++) {
      c.add(new Complex(c.get(n - k).re, negate(c.get(n - k).im)));
    }
    return c;
  }

  /** a + b with its sign in front, so that the two halves of a butterfly share the sum. */
  private static Expr signed(Expr a, Expr b) {
    return a.op() == Expr.Op.NEGATION ? negate(subtract(a.arg(0), b)) : add(a, b);
  }

  /** cos 2πk/n, for n a multiple of 4, with its zeros and symmetries exact. */
  private static Expr cosine(int k, int n) {
    int angle = Math.min(Math.floorMod(k, n), Math.floorMod(-k, n));
    return Expr.number(Math.sin(2 * Math.PI * (n / 4 - angle) / n));
  }
}
