package org.lieavg.internal.cli;

import java.io.PrintWriter;
import java.io.StringWriter;

/** What a command run in this process returned and printed. */
public record Run(int status, String out, String err) {
  /** Runs {@code lieavg} with these arguments. */
  public static Run of(String... args) {
    var out = new StringWriter();
    var err = new StringWriter();
    int status = Main.run(args, new PrintWriter(out), new PrintWriter(err));
    return new Run(status, out.toString(), err.toString());
  }
}
