package org.lieavg.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.lieavg.support.Texts.assertHas;
import static org.lieavg.support.Texts.assertLacks;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lieavg.internal.Progress;

class MainTest {
  @Test
  void aMissingOrMisspeltCommandIsBadInput() {
    assertEquals(2, Run.of().status());
    Run misspelt = Run.of("reprodce");
    assertEquals(List.of(2, ""), List.of(misspelt.status(), misspelt.out()));
    assertHas(misspelt.err(), "lieavg reproduce", "--help");
    assertLacks(misspelt.err(), "\tat ");
  }

  @Test
  void helpIsAskedForInEachWayAndFitsATerminal() {
    assertHas(Run.of("help").out(), "average", "install-kernel", "Exit status");
    for (String command : List.of("average", "solve", "orbit", "lab", "install-kernel")) {
      String page = Run.of("help", command).out();
      assertHas(page, "Usage: lieavg " + command);
      assertEquals(page, Run.of(command, "x", "-h").out());
      assertEquals(List.of(), page.lines().filter(line -> line.length() > 80).toList());
    }
    assertHas(Run.of("solve", "-V").out(), "lieavg ");
  }

  @Test
  void everyCommandOfTheRehearsalSucceeds(@TempDir Path folder) throws IOException {
    assertEquals(List.of(), Rehearsal.run(folder));
  }

  @Test
  void outputThatCannotBeWrittenIsAFailure() {
    var closed = new PrintWriter(Writer.nullWriter());
    closed.close();
    var err = new StringWriter();
    assertEquals(3, Main.run(new String[] {"--help"}, closed, new PrintWriter(err)));
    assertHas(err.toString(), "incomplete");
  }

  @Test
  void progressIsRedrawnOnATerminalAndSparseInALog() {
    assertEquals("\rRun: 11%\rRun: 12%\rRun: 50%\r        \r", progress(true));
    assertEquals(List.of("Run: 11%", "Run: 50%"), progress(false).lines().toList());
  }

  private static String progress(boolean terminal) {
    var text = new StringWriter();
    var listener = new TerminalProgress(new PrintWriter(text), terminal);
    try (var task = Progress.start("Run")) {
      List.of(0.115, 0.125, 0.5).forEach(fraction -> listener.show(task, fraction, false));
      listener.show(task, 0.5, true);
    }
    return text.toString();
  }
}
