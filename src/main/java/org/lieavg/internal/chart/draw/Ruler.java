package org.lieavg.internal.chart.draw;

import com.google.common.primitives.Doubles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.lieavg.internal.chart.figure.Coordinates;
import org.lieavg.internal.chart.figure.Look;
import org.lieavg.internal.chart.figure.Scale;
import org.lieavg.internal.chart.text.Label;

/**
 * The type, range and ticks of an axis, for all the panels and frames that share it. It takes a
 * place to a number (itself, a date's milliseconds or a text's rank), and that to its measure (the
 * number or its logarithm). It learns which measures it must cover before it gives any range.
 */
public final class Ruler {
  /** Beyond this, a difference of two measures could overflow. */
  private static final double LARGEST = 1e300;

  /** With fewer labels a reader cannot tell a linear axis from any other. */
  private static final int FEWEST_LABELS = 3;

  private static final int MOST_COUNTED = 12;

  private final Scale scale;
  private final Coordinates.Kind kind;
  private final Map<String, Integer> ranks = new LinkedHashMap<>();
  private final DoubleSummaryStatistics covered = new DoubleSummaryStatistics();
  private final DoubleSummaryStatistics padded = new DoubleSummaryStatistics();
  private final DoubleSummaryStatistics unfinished = new DoubleSummaryStatistics();
  private boolean counts = true;
  private double start;
  private double end;

  /** For these settings, and places of these kinds. Places of mixed kinds all count as texts. */
  Ruler(List<Scale> scales, Set<Coordinates.Kind> kinds) {
    kind =
        kinds.size() > 1
            ? Coordinates.Kind.TEXTS
            : kinds.stream().findAny().orElse(Coordinates.Kind.NUMBERS);
    Scale all = scales.stream().reduce(Scale::or).orElseThrow();
    double[] ends =
        scales.stream()
            .filter(Scale::bounded)
            .flatMapToDouble(s -> DoubleStream.of(s.from(), s.to()))
            .sorted()
            .toArray();
    if (all.bounded()) {
      double high = ends[ends.length - 1];
      all = all.from() < all.to() ? all.range(ends[0], high) : all.range(high, ends[0]);
    }
    boolean log = all.log() && kind == Coordinates.Kind.NUMBERS;
    scale = new Scale(all.label(), all.quantity(), log, all.from(), all.to(), all.marking());
  }

  public Scale scale() {
    return scale;
  }

  public Coordinates.Kind kind() {
    return kind;
  }

  /** The texts along the axis, in order. */
  public List<String> texts() {
    return List.copyOf(ranks.keySet());
  }

  /** The numbers of some places; NaN for those that cannot show. */
  double[] numbers(Coordinates places) {
    double[] numbers = new double[places.size()];
    for (int i = 0; i < numbers.length; i++) {
      if (kind == Coordinates.Kind.TEXTS) {
        String text = places.text(i);
        numbers[i] = text.isEmpty() ? Double.NaN : ranks.computeIfAbsent(text, t -> ranks.size());
      } else {
        double number = places.numbers()[i];
        numbers[i] = Double.isFinite(number) && !(scale.log() && number <= 0) ? number : Double.NaN;
      }
    }
    return numbers;
  }

  public double measure(double number) {
    if (scale.log() && number <= 0) {
      return Double.NaN;
    }
    return Math.max(-LARGEST, Math.min(LARGEST, scale.measure(number)));
  }

  /** The number that has this measure. */
  public double number(double measure) {
    return scale.log() ? Math.pow(10, measure) : measure;
  }

  double[] measures(Coordinates numbers) {
    return Arrays.stream(numbers.numbers()).map(this::measure).toArray();
  }

  /** Makes room for these measures, with a margin around them or none. */
  void cover(boolean margin, double... measures) {
    for (double measure : measures) {
      if (Math.abs(measure) <= LARGEST) {
        counts &= measure >= 0 && measure <= MOST_COUNTED && measure % 1 == 0;
        covered.accept(measure);
        if (margin) {
          padded.accept(measure);
        }
      }
    }
  }

  /** Makes some room for a run that failed, which may have grown past all bounds. */
  void coverUnfinished(double... measures) {
    Arrays.stream(measures).filter(Double::isFinite).forEach(unfinished);
  }

  /** Fixes the range, once all is covered. */
  void settle() {
    if (unfinished.getCount() > 0) {
      double size = Math.max(Math.abs(covered.getMin()), Math.abs(covered.getMax()));
      double span =
          covered.getCount() > 0 ? Math.max(size, covered.getMax() - covered.getMin()) : 0;
      double low = span > 0 ? covered.getMin() - span : -LARGEST;
      double high = span > 0 ? covered.getMax() + span : LARGEST;
      cover(
          false,
          Doubles.constrainToRange(unfinished.getMin(), low, high),
          Doubles.constrainToRange(unfinished.getMax(), low, high));
      counts = false;
    }
    boolean any = covered.getCount() > 0;
    start = scale.bounded() ? measure(scale.from()) : any ? covered.getMin() : 0;
    end = scale.bounded() ? measure(scale.to()) : any ? covered.getMax() : 1;
    if (Math.abs(end - start) <= 1e-14 * Math.abs(start) + (scale.log() ? 1e-14 : 1e-300)) {
      double half = Math.abs(start) < 1e-290 || scale.log() ? 1 : 0.1 * Math.abs(start);
      half = kind == Coordinates.Kind.NUMBERS ? half : kind == Coordinates.Kind.DATES ? 864e5 : 1;
      start -= half;
      end += half;
    } else if (!scale.bounded()) {
      double margin = 0.05 * (end - start);
      start = Math.min(start, padded.getMin() - margin);
      end = Math.max(end, padded.getMax() + margin);
    }
  }

  /** The measure at the left or lower end. */
  public double start() {
    return scale.marking().reversed() ? end : start;
  }

  public double end() {
    return scale.marking().reversed() ? start : end;
  }

  double share(double measure) {
    return Math.max(-1e9, Math.min(1e9, (measure - start()) / (end() - start())));
  }

  /** Ticks for an axis of this length: well apart, but enough to read a value by, if they fit. */
  List<Ticks.Tick> ticks(double length, boolean level) {
    double usual = Math.max(2.5, length / (level ? 75 : 50));
    List<Ticks.Tick> ticks = about(usual, level);
    for (double count = usual * 1.3;
        labels(ticks) < FEWEST_LABELS && count < 5 * usual;
        count *= 1.3) {
      List<Ticks.Tick> more = about(count, level);
      ticks = crowded(more, length, level) ? ticks : more;
    }
    for (double count = usual / 1.3; crowded(ticks, length, level) && count > 0.3; count /= 1.3) {
      List<Ticks.Tick> fewer = about(count, level);
      ticks = labels(fewer) > 0 ? fewer : ticks;
    }
    return ticks;
  }

  private List<Ticks.Tick> about(double count, boolean level) {
    double low = Math.min(start, end);
    double high = Math.max(start, end);
    List<Ticks.Tick> ticks = new ArrayList<>();
    if (!scale.marking().ticks().isEmpty()) {
      scale.marking().ticks().forEach((at, label) -> ticks.add(new Ticks.Tick(measure(at), label)));
    } else if (kind == Coordinates.Kind.TEXTS) {
      int stride = (int) Math.ceil(Math.min(ranks.size(), high - low + 1) / (4 * count));
      ranks.forEach(
          (text, rank) -> {
            if (rank % stride == 0) {
              ticks.add(new Ticks.Tick(rank, Label.of(text)));
            }
          });
    } else if (kind == Coordinates.Kind.DATES) {
      ticks.addAll(Ticks.dates(low, high, count));
    } else if (scale.log()) {
      ticks.addAll(Ticks.logarithmic(low, high, count));
    } else {
      // A few whole numbers, such as orders, have no meaning between them.
      boolean counted = level && counts && !scale.bounded() && covered.getCount() > 0;
      ticks.addAll(Ticks.linear(low, high, count, counted ? 1 : 0));
    }
    double slack = 1e-8 * (high - low);
    ticks.removeIf(tick -> !(tick.at() >= low - slack && tick.at() <= high + slack));
    return ticks;
  }

  private static long labels(List<Ticks.Tick> ticks) {
    return ticks.stream().filter(tick -> !tick.label().isEmpty()).count();
  }

  /** Whether any two neighbouring labels would touch. */
  private boolean crowded(List<Ticks.Tick> ticks, double length, boolean level) {
    List<Ticks.Tick> named = ticks.stream().filter(tick -> !tick.label().isEmpty()).toList();
    for (int i = 1; i < named.size(); i++) {
      double widths =
          Ink.SMALL.width(named.get(i - 1).label()) + Ink.SMALL.width(named.get(i).label());
      double apart = length * Math.abs(share(named.get(i).at()) - share(named.get(i - 1).at()));
      if (apart < (level ? widths / 2 + 10 : Look.TEXT_SIZE + 2)) {
        return true;
      }
    }
    return false;
  }
}
