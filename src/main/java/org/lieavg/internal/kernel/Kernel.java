package org.lieavg.internal.kernel;

import io.github.spencerpark.jupyter.channels.JupyterConnection;
import io.github.spencerpark.jupyter.channels.ShellReplyEnvironment;
import io.github.spencerpark.jupyter.kernel.BaseKernel;
import io.github.spencerpark.jupyter.kernel.LanguageInfo;
import io.github.spencerpark.jupyter.kernel.ReplacementOptions;
import io.github.spencerpark.jupyter.kernel.display.DisplayData;
import io.github.spencerpark.jupyter.messages.Header;
import io.github.spencerpark.jupyter.messages.Message;
import io.github.spencerpark.jupyter.messages.MessageType;
import io.github.spencerpark.jupyter.messages.publish.PublishError;
import io.github.spencerpark.jupyter.messages.publish.PublishExecuteInput;
import io.github.spencerpark.jupyter.messages.publish.PublishExecuteResult;
import io.github.spencerpark.jupyter.messages.publish.PublishStream.StreamType;
import io.github.spencerpark.jupyter.messages.reply.ErrorReply;
import io.github.spencerpark.jupyter.messages.request.ExecuteRequest;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.Progress;
import org.lieavg.internal.kernel.display.Displays;
import org.lieavg.internal.kernel.display.FigureFiles;
import org.lieavg.internal.kernel.setup.KernelSpec;
import org.lieavg.internal.kernel.setup.Reproduction;
import org.lieavg.internal.kernel.shell.Assistant;
import org.lieavg.internal.kernel.shell.CellException;
import org.lieavg.internal.kernel.shell.CellThread;
import org.lieavg.internal.kernel.shell.Excerpt;
import tech.tablesaw.api.Table;

/** Answers Jupyter's requests. */
final class Kernel extends BaseKernel {
  private final Connection connection;
  private final Output output;
  private final Keyboard keyboard;
  private final Displays displays;
  private final History history = new History();
  // JShell starts in the background, while the front end connects.
  private final CompletableFuture<Cells> cells = CompletableFuture.supplyAsync(Cells::new);
  private int count;

  Kernel(Connection connection) {
    this.connection = connection;
    output = new Output(connection.getIOPub());
    keyboard = new Keyboard(connection.stdin(), output);
    String figures = System.getenv(Reproduction.FIGURES);
    if (figures == null) {
      displays = new Displays(renderer, chart -> {});
      Progress.listen(new ProgressBars(output));
    } else {
      // No bars: whether one appears depends on timing, and an export must not.
      var files = new FigureFiles(Path.of(figures), news -> Log.line(Reproduction.NEWS + news));
      displays = new Displays(renderer, files);
    }
    Notebook.attach(displays, output);
    // Tablesaw's first use scans the class path, and an interrupt then would break it for good.
    CompletableFuture.runAsync(() -> Table.create());
  }

  @Override
  public void becomeHandlerForConnection(JupyterConnection ignored) {
    super.becomeHandlerForConnection(connection);
    connection.setHandler(MessageType.EXECUTE_REQUEST, this::execute);
    answer(MessageType.KERNEL_INFO_REQUEST, MessageType.KERNEL_INFO_REPLY, this::info);
    answer(
        MessageType.INTERRUPT_REQUEST,
        MessageType.INTERRUPT_REPLY,
        () -> {
          CellThread.interruptCell();
          return Map.of("status", "ok");
        });
    connection.setHandler(
        MessageType.HISTORY_REQUEST,
        (env, request) -> {
          env.setBusyDeferIdle();
          var content = Map.of("status", "ok", "history", history.find(request.getContent()));
          Connection.reply(env, MessageType.HISTORY_REPLY, content);
        });
    connection.setHandler(
        MessageType.SHUTDOWN_REQUEST,
        (env, request) -> {
          env.setBusyDeferIdle();
          var content = Map.of("status", "ok", "restart", request.getContent().isRestart());
          Connection.reply(env, MessageType.SHUTDOWN_REPLY, content);
          env.markForShutdown();
        });
  }

  private void answer(MessageType<?> request, MessageType<?> reply, Supplier<Map<String, ?>> body) {
    connection.setHandler(
        request,
        (env, message) -> {
          env.setBusyDeferIdle();
          Connection.reply(env, reply, body.get());
        });
  }

  private Map<String, ?> info() {
    String version = getClass().getPackage().getImplementationVersion();
    return Map.of(
        "status",
        "ok",
        "protocol_version",
        Header.PROTOCOL_VERISON,
        "implementation",
        KernelSpec.NAME,
        "implementation_version",
        Objects.requireNonNullElse(version, "0"),
        "language_info",
        getLanguageInfo(),
        "banner",
        "lieavg: averaging by Lie transforms, on Java " + Runtime.version(),
        "help_links",
        List.of());
  }

  private void execute(ShellReplyEnvironment env, Message<ExecuteRequest> message) {
    ExecuteRequest request = message.getContent();
    boolean recorded = request.shouldStoreHistory() && !request.isSilent();
    count += recorded ? 1 : 0;
    CellThread.inCell(true);
    env.setBusyDeferIdle();
    output.directTo(request.isSilent() ? null : message);
    keyboard.askFor(request.isStdinEnabled() ? message : null);
    // Anew for each cell, in case the last one closed them.
    System.setOut(output.stream(StreamType.OUT));
    System.setErr(output.stream(StreamType.ERR));
    System.setIn(keyboard);
    output.publish(new PublishExecuteInput(request.getCode(), count));
    DisplayData result = null;
    CellException failure = null;
    try {
      result = eval(request.getCode());
    } catch (CellException e) {
      failure = e;
    } catch (RuntimeException | Error e) {
      failure = CellException.thrown(e, List.of());
    }
    CellThread.inCell(false);
    keyboard.askFor(null);
    if (recorded) {
      history.add(request.getCode(), result);
    }
    if (failure == null) {
      succeed(env, result);
    } else {
      fail(env, failure, request.shouldStopOnError() && !request.isSilent());
    }
  }

  private void succeed(ShellReplyEnvironment env, @Nullable DisplayData result) {
    if (result != null) {
      output.publish(new PublishExecuteResult(count, result));
    }
    output.flush();
    Connection.reply(
        env,
        MessageType.EXECUTE_REPLY,
        Map.of(
            "status",
            "ok",
            "execution_count",
            count,
            "user_expressions",
            Map.of(),
            "payload",
            List.of()));
  }

  private void fail(ShellReplyEnvironment env, CellException failure, boolean abortRest) {
    output.publish(new PublishError(failure.name(), failure.getMessage(), failure.traceback()));
    output.flush();
    if (abortRest) {
      connection.abortWaiting();
    }
    var reply = new ErrorReply(failure.name(), failure.getMessage(), failure.traceback());
    reply.setExecutionCount(count);
    env.replyError(MessageType.EXECUTE_REPLY.error(), reply);
  }

  @Override
  public @Nullable DisplayData eval(String code) throws CellException {
    displays.beginCell(code);
    return cells.join().run(Excerpt.whole("In [" + count + "]", code));
  }

  // Jupyter counts a cursor's position in code points, and Java in UTF-16 units.
  private static int offset(String code, int cursor) {
    return code.offsetByCodePoints(0, Math.min(cursor, code.codePointCount(0, code.length())));
  }

  @Override
  public ReplacementOptions complete(String code, int cursor) {
    Assistant.Completion found = cells.join().complete(code, offset(code, cursor));
    return new ReplacementOptions(found.matches(), code.codePointCount(0, found.start()), cursor);
  }

  @Override
  public @Nullable DisplayData inspect(String code, int cursor, boolean detailed) {
    return cells
        .join()
        .assistant()
        .help(code, offset(code, cursor))
        .map(DisplayData::new)
        .orElse(null);
  }

  @Override
  public String isComplete(String code) {
    if (code.stripLeading().startsWith("%%")) {
      // As in IPython, a blank line ends a cell magic.
      return code.endsWith("\n\n") ? IS_COMPLETE_YES : "";
    }
    return switch (cells.join().assistant().completeness(code)) {
      case COMPLETE, COMPLETE_WITH_SEMI, EMPTY -> IS_COMPLETE_YES;
      case UNKNOWN -> IS_COMPLETE_BAD;
      case CONSIDERED_INCOMPLETE, DEFINITELY_INCOMPLETE -> "  ";
    };
  }

  @Override
  public LanguageInfo getLanguageInfo() {
    return new LanguageInfo.Builder("java")
        .version(Runtime.version().toString())
        .mimetype("text/x-java")
        .fileExtension(".jsh")
        .pygments("java")
        .codemirror("text/x-java")
        .build();
  }
}
