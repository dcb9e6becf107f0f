package org.lieavg.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.util.Objects;
import org.lieavg.internal.Progress;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.HelpCommand;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ScopeType;

/**
 * The {@code lieavg} command. A subcommand writes results to {@code spec.commandLine().getOut()},
 * all else to {@code getErr()}, and fails by throwing: see {@link Failures}.
 */
@Command(
    name = "lieavg",
    description = "Averages time-periodic ODEs by Lie transforms.",
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    exitCodeListHeading = "%nExit status:%n",
    exitCodeList = {"0:done", "2:bad input", "3:the computation failed"},
    subcommands = {
      AverageCommand.class,
      SolveCommand.class,
      OrbitCommand.class,
      ReproduceCommand.class,
      LabCommand.class,
      InstallKernelCommand.class,
      HelpCommand.class,
    })
public final class Main {
  private Main() {}

  /** Runs a command and exits with its status. */
  public static void main(String[] args) {
    System.setProperty("java.awt.headless", "true");
    // Not System.out, which hides a full disk and may not be UTF-8.
    var out = new PrintWriter(new FileOutputStream(FileDescriptor.out), false, UTF_8);
    var err = new PrintWriter(new FileOutputStream(FileDescriptor.err), true, UTF_8);
    Progress.listen(TerminalProgress.on(err));
    System.exit(run(args, out, err));
  }

  /** Runs a command in this process and returns its exit status. */
  public static int run(String[] args, PrintWriter out, PrintWriter err) {
    int status;
    try {
      status =
          new CommandLine(new Main())
              .setOut(out)
              .setErr(err)
              .setExpandAtFiles(false)
              .setCaseInsensitiveEnumValuesAllowed(true)
              .setParameterExceptionHandler((e, arguments) -> Failures.usage(e, err))
              .setExecutionExceptionHandler((e, command, parsed) -> Failures.report(e, err))
              .execute(args);
    } catch (VirtualMachineError | LinkageError e) {
      status = Failures.report(e, err);
    }
    if (out.checkError() && status == 0) {
      err.println("The output is incomplete: the disk is full, or its reader has stopped.");
      status = Failures.FAILED;
    }
    err.flush();
    return status;
  }

  /** The version in the jar's manifest. */
  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"lieavg " + Objects.requireNonNullElse(version, "(not packaged)")};
    }
  }
}
