import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Field;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.lieavg.InputException;
import org.lieavg.averaging.Averaging;
import org.lieavg.internal.Internals;
import org.lieavg.model.Model;
import org.lieavg.sweep.Member;
import org.lieavg.sweep.SparkSweep;
import org.lieavg.sweep.Sweep;
import tech.tablesaw.api.Table;

/** A user's program. It writes the tables of a sweep to the folder that it is given. */
public class Cluster {
  public static void main(String[] arguments) {
    String folder = arguments[0];
    Model model =
        Model.named("fishery")
            .parameter("r", 0.8)
            .parameter("h", 0.5)
            .equation("n", "r*(1 + 0.5*sin(2*pi*t))*n*(1 - n) - h*heav(mod(t, 1) - 0.75)")
            .initial("n", 0.7)
            .build();
    Sweep sweep =
        Sweep.of(Averaging.of(model).order(3).build())
            .vary("r", 0.6, 1.2, 10)
            .vary("h", 0, 1, 13)
            .until(20)
            .measure("final", "n")
            .measure("lowest", m -> m.min("n", 19));
    sweep.solve().table().write().csv(folder + "/local.csv");
    try (JavaSparkContext spark = new JavaSparkContext(new SparkConf().setAppName("sweep"))) {
      try {
        SparkSweep.solve(sweep.measure("cores", m -> spark.defaultParallelism()), spark);
      } catch (InputException e) {
        System.out.println(e.getMessage());
        System.out.println("Jobs: " + spark.statusTracker().getJobIdsForGroup(null).length);
      }
      Sweep watched =
          sweep
              .measure("process", m -> process(m, folder))
              .measure("derivation", Cluster::derivation);
      Table table = SparkSweep.solve(watched, spark).table();
      table.selectColumns("process", "derivation").write().csv(folder + "/executors.csv");
      table.removeColumns("process", "derivation").write().csv(folder + "/cluster.csv");
    }
  }

  /** The first executor to meet a certain member dies of it. */
  private static double process(Member member, String folder) {
    try {
      if (member.value("r") == 1 && member.value("h") == 0.5) {
        if (new File(folder, "lost").createNewFile()) {
          Runtime.getRuntime().halt(1);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return ProcessHandle.current().pid();
  }

  private static double derivation(Member member) {
    try {
      Object averaged = Internals.of(member.system());
      Field derived = averaged.getClass().getDeclaredField("derived");
      derived.setAccessible(true);
      return System.identityHashCode(derived.get(averaged));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }
}
