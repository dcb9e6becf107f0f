package org.lieavg.benchmark;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.util.List;
import org.lieavg.averaging.Averaging;
import org.lieavg.averaging.Direct;
import org.lieavg.averaging.Pullback;
import org.lieavg.averaging.Trajectory;
import org.lieavg.model.Model;

/** How the cost grows with the size of a model, from the formulas to the solution. */
final class RingCase {
  private static final double BOUND = 1e-3;

  /** Ten times the cells may take twelve times as long. */
  private static final double GOAL = 1 / 12.0;

  private RingCase() {}

  static List<Race> races() {
    Entrant small = entrant("a tenth of the cells", 100);
    return List.of(new Race("ring", entrant("Pullback", 1000)).variant(small, GOAL));
  }

  private static Entrant entrant(String label, int cells) {
    double before = liveBytes();
    Trajectory run = solve(cells);
    String kept = Tables.rounded((liveBytes() - before) / 1e6) + " MB kept";
    Trajectory exact = Direct.of(run.model()).until(20).every(0.5).tolerance(1e-8).solve();
    double error = run.errorAgainst(exact).doubleColumn("sup error").max();
    Main.require(error <= BOUND, "The ring has the error " + error);
    return new Entrant(label, cells + " cells, " + kept, error, () -> () -> solve(cells));
  }

  /** Brusselator cells that oscillate by themselves. */
  private static Trajectory solve(int cells) {
    Model model =
        Model.named("ring")
            .parameter("w", 60)
            .parameter("d", 0.2)
            .ring(
                "u",
                cells,
                "1 + 2*cos(w*t) - 3.5*u[i] + u[i]^2*v[i] + d*(u[i-1] - 2*u[i] + u[i+1])")
            .ring("v", cells, "2.5*u[i] - u[i]^2*v[i] + d*(v[i-1] - 2*v[i] + v[i+1])")
            .initial("u", "1 + 0.3*sin(2*pi*i/20)")
            .initial("v", 2.5)
            .build();
    return Pullback.of(Averaging.of(model).order(3).build())
        .until(20)
        .every(0.5)
        .tolerance(1e-6)
        .solve();
  }

  /** The heap, and the generated classes. */
  private static double liveBytes() {
    System.gc();
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getType() == MemoryType.HEAP || pool.getName().equals("Metaspace"))
        .mapToLong(pool -> pool.getUsage().getUsed())
        .sum();
  }
}
