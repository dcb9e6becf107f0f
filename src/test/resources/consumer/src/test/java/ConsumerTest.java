import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.lieavg.averaging.Averaging;
import org.lieavg.averaging.Pullback;
import org.lieavg.chart.Chart;
import org.lieavg.model.Model;

class ConsumerTest {
  @Test
  void averagesAndDrawsWithOnlyWhatItInherits() throws IOException {
    var model = Model.named("decay").period(1).equation("x", "-0.1*x*cos(2*pi*t)^2").build();
    var averaged = Averaging.of(model).order(1).build();
    assertEquals(-0.05, averaged.rates(1)[0], 1e-15);
    var run = Pullback.of(averaged).from(1).until(2).every(0.1).solve();
    Chart.of(run).save("target/decay.pdf").save("target/decay.html");
    Files.writeString(Path.of("target/classpath.txt"), System.getProperty("java.class.path"));
  }
}
