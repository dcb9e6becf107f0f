package org.lieavg.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Optional;
import org.lieavg.InputException;
import org.lieavg.internal.Names;
import org.lieavg.internal.Progress;

/** The {@code lieavg} program, which hands its arguments to a {@link Command}. */
public final class Main {
  private static final List<String> COMMANDS =
      List.of("average", "solve", "orbit", "reproduce", "lab", "install-kernel");
  private static final String SEE_HELP = "\nSee 'lieavg --help'.";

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
      status = dispatch(List.of(args), out, err);
    } catch (IOException | RuntimeException | VirtualMachineError | LinkageError e) {
      status = Failures.report(e, err);
    }
    if (out.checkError() && status == 0) {
      err.println("The output is incomplete: the disk is full, or its reader has stopped.");
      status = Failures.FAILED;
    }
    err.flush();
    return status;
  }

  private static int dispatch(List<String> words, PrintWriter out, PrintWriter err)
      throws IOException {
    if (words.isEmpty()) {
      throw new InputException("Name a command: " + Names.list(COMMANDS) + "." + SEE_HELP);
    }
    List<String> own = words.contains("--") ? words.subList(0, words.indexOf("--")) : words;
    if (words.get(0).equals("help") || own.contains("--help") || own.contains("-h")) {
      Optional<String> name =
          words.stream().filter(word -> !word.equals("help") && !word.startsWith("-")).findFirst();
      out.print(
          name.isPresent()
              ? Help.of(command(name.get()))
              : Help.of(COMMANDS.stream().map(Main::command).toList()));
      return 0;
    } else if (own.contains("--version") || own.contains("-V")) {
      out.print(Help.version());
      return 0;
    }
    Command command = command(words.get(0));
    command.parse(words.subList(1, words.size()));
    return command.run(out, err);
  }

  private static Command command(String name) {
    return switch (name) {
      case "average" -> new AverageCommand();
      case "solve" -> new SolveCommand();
      case "orbit" -> new OrbitCommand();
      case "reproduce" -> new ReproduceCommand();
      case "lab" -> new LabCommand();
      case "install-kernel" -> new InstallKernelCommand();
      default -> {
        String advice = Names.suggest(name, COMMANDS).replace("mean '", "mean 'lieavg ");
        throw new InputException(
            "There is no command " + Names.quote(name) + "." + advice + SEE_HELP);
      }
    };
  }
}
