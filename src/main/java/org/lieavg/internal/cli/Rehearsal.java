package org.lieavg.internal.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Runs the usual commands on a small model. The launcher lists the classes that this loads, and has
 * the JVM archive them ready for use, which is class-data sharing.
 */
public final class Rehearsal {
  private static final String MODEL =
      """
      par a=0.1, s=0.2
      number b=0.05
      f(u)=u/(1+u^2)
      pulse=heav(mod(t,1)-0.25)*max(0,-cos(2*pi*t))
      x'=s+b*pulse-a*x*y*exp(-b*y)
      y'=a*(f(x)-y)+b*sin(2*pi*t)*sin(y)
      aux total=x+y
      init x=2, y=0.5
      """;
  private static final String DATA = "time,s\n2024-01-01 00:00,0.1\n2024-01-01 12:00,0.3\n";
  private static final List<String> COMMANDS =
      List.of(
          "solve MODEL --order 3 --to 3 --every 0.1 --set a=0.1",
          "solve MODEL --direct --to 1 --every 1/4 --aux --forcing s=DATA",
          "solve MODEL --accuracy 1e-3 --to 200 --every 100",
          "average MODEL --order 1 --symbolic",
          "average MODEL --order 2 --at 1,1 --period 1",
          "orbit MODEL --order 1 --guess 4,0.5 --set s=0.08");

  private Rehearsal() {}

  /** Takes a folder for its files. */
  public static void main(String[] args) throws IOException {
    List<String> failed = run(Path.of(args[0]));
    failed.forEach(System.err::println);
    System.exit(failed.isEmpty() ? 0 : Failures.FAILED);
  }

  /** Returns the commands that failed. */
  static List<String> run(Path folder) throws IOException {
    Path model = Files.writeString(folder.resolve("rehearsal.ode"), MODEL);
    Path data = Files.writeString(folder.resolve("rehearsal.csv"), DATA);
    var nowhere = new PrintWriter(Writer.nullWriter());
    TerminalProgress.on(nowhere);
    List<String> failed = new ArrayList<>();
    for (String command : COMMANDS) {
      String[] words = command.split(" ");
      for (int i = 0; i < words.length; i++) {
        words[i] =
            words[i].equals("MODEL") ? model.toString() : words[i].replace("DATA", data.toString());
      }
      if (Main.run(words, nowhere, nowhere) != 0) {
        failed.add(command);
      }
    }
    return failed;
  }
}
