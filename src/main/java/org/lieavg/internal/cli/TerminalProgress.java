package org.lieavg.internal.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import org.lieavg.internal.Progress;

/** Progress on stderr: one line redrawn on a terminal, a line for each tenth in a log. */
final class TerminalProgress implements Progress.Listener {
  private final PrintWriter err;
  private final boolean terminal;
  private int tenth = -1;

  TerminalProgress(PrintWriter err, boolean terminal) {
    this.err = err;
    this.terminal = terminal;
  }

  static TerminalProgress on(PrintWriter err) {
    return new TerminalProgress(err, stderrIsTerminal());
  }

  @Override
  public synchronized void show(Progress task, double fraction, boolean over) {
    int percent = (int) (100 * fraction);
    String line = task.label() + ": " + percent + "%";
    if (terminal) {
      err.print("\r" + (over ? " ".repeat(line.length()) + "\r" : line));
    } else if (!over && percent / 10 != tenth) {
      err.println(line);
    }
    tenth = over ? -1 : percent / 10;
    err.flush();
  }

  // System.console() knows only of stdin and stdout, and stdout is often redirected.
  private static boolean stderrIsTerminal() {
    try {
      return Path.of("/proc/self/fd/2").toRealPath().toString().matches("/dev/(pts/|tty).*");
    } catch (IOException e) {
      return false;
    }
  }
}
