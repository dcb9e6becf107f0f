package org.lieavg.internal.kernel;

import io.github.spencerpark.jupyter.kernel.display.DisplayData;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.Progress;
import org.lieavg.internal.kernel.display.Displays;
import org.lieavg.internal.kernel.display.FigureFiles;
import org.lieavg.internal.kernel.protocol.Channel;
import org.lieavg.internal.kernel.protocol.Connection;
import org.lieavg.internal.kernel.protocol.Log;
import org.lieavg.internal.kernel.protocol.Message;
import org.lieavg.internal.kernel.setup.KernelSpec;
import org.lieavg.internal.kernel.setup.Reproduction;
import org.lieavg.internal.kernel.shell.Assistant;
import org.lieavg.internal.kernel.shell.CellException;
import org.lieavg.internal.kernel.shell.CellThread;
import org.lieavg.internal.kernel.shell.Excerpt;
import org.lieavg.internal.kernel.widgets.LiveControls;
import tech.tablesaw.api.Table;

/** Answers Jupyter's requests. */
final class Kernel implements Connection.Handler {
  private final Connection connection;
  private final Output output;
  private final Keyboard keyboard;
  private final Displays displays;
  private final LiveControls controls;
  private final History history = new History();
  private final CompletableFuture<Cells> cells;
  private volatile boolean idle = true;
  private int count;

  Kernel(Connection connection) {
    this.connection = connection;
    // JShell starts in the background, while the front end connects.
    CompletableFuture<Cells> started = CompletableFuture.supplyAsync(Cells::new);
    output = new Output(connection.iopub());
    keyboard = new Keyboard(connection.stdin(), output);
    String figures = System.getenv(Reproduction.FIGURES);
    if (figures == null) {
      displays = new Displays(chart -> {});
      Progress.listen(new ProgressBars(output));
    } else {
      // No bars: whether one appears depends on timing, and an export must not.
      var files = new FigureFiles(Path.of(figures), news -> Log.line(Reproduction.NEWS + news));
      displays = new Displays(files);
    }
    controls = new LiveControls(output, displays);
    // An export that holds widgets would load their scripts from the network.
    Notebook.attach(
        new JavaKernel(displays, output, this::cells, figures == null ? controls : null));
    cells = figures == null ? started.thenApplyAsync(ready -> ready.warmUp(() -> idle)) : started;
    // Tablesaw's first use scans the class path, and an interrupt then would break it for good.
    CompletableFuture.runAsync(() -> Table.create());
  }

  @Override
  public @Nullable Object answer(Message request, boolean behindError) {
    return switch (request.type()) {
      case "execute_request" ->
          behindError ? Map.of("status", "aborted", "execution_count", count) : execute(request);
      case "complete_request" -> complete(request);
      case "inspect_request" -> inspect(request);
      case "is_complete_request" -> isComplete(request.text("code", ""));
      case "history_request" -> ok(Map.of("history", history.find(request)));
      case "kernel_info_request" -> info();
      case "comm_info_request" -> ok(Map.of("comms", controls.comms(request)));
      case "comm_msg" -> {
        controls.receive(request);
        // Before "idle", at which the front end sends the next move.
        output.flush();
        yield null;
      }
      case "shutdown_request" -> ok(Map.of("restart", request.flag("restart", false)));
      case "interrupt_request" -> {
        CellThread.interruptCell();
        yield ok(Map.of());
      }
      case "comm_open" -> {
        // Only the kernel opens comms, and the protocol asks that any other be closed at once.
        var content = Map.of("comm_id", request.text("comm_id", ""), "data", Map.of());
        connection.iopub().publish(request, "comm_close", Map.of(), content);
        yield null;
      }
      default -> null;
    };
  }

  @Override
  public Map<String, Object> failure(Throwable fault) {
    return with(described(fault), "status", "error");
  }

  private Cells cells() {
    idle = false;
    return cells.join();
  }

  private static Map<String, Object> info() {
    String version = Kernel.class.getPackage().getImplementationVersion();
    Map<String, String> language =
        Map.of(
            "name", "java",
            "version", Runtime.version().toString(),
            "mimetype", "text/x-java",
            "file_extension", ".jsh",
            "pygments_lexer", "java",
            "codemirror_mode", "text/x-java");
    return ok(
        Map.ofEntries(
            Map.entry("protocol_version", Channel.PROTOCOL_VERSION),
            Map.entry("implementation", KernelSpec.NAME),
            Map.entry("implementation_version", Objects.requireNonNullElse(version, "0")),
            Map.entry("language_info", language),
            Map.entry(
                "banner", "lieavg: averaging by Lie transforms, on Java " + Runtime.version()),
            Map.entry("help_links", List.of())));
  }

  private Map<String, Object> execute(Message request) {
    String code = request.text("code", "");
    boolean silent = request.flag("silent", false);
    boolean recorded = request.flag("store_history", true) && !silent;
    output.directTo(silent ? null : request);
    keyboard.askFor(request.flag("allow_stdin", false) ? request : null);
    count += recorded ? 1 : 0;
    CellThread.inCell(true);
    // Anew for each cell, in case the last one closed them.
    System.setOut(output.stream("stdout"));
    System.setErr(output.stream("stderr"));
    System.setIn(keyboard);
    output.publish("execute_input", Map.of("code", code, "execution_count", count));
    DisplayData result = null;
    Map<String, Object> reply;
    try {
      controls.forget(request);
      result = cells().show(Excerpt.whole("In [" + count + "]", code));
      if (result != null) {
        output.publish("execute_result", with(Displays.content(result), "execution_count", count));
      }
      reply = ok(Map.of("user_expressions", expressions(request), "payload", List.of()));
    } catch (RuntimeException | Error e) {
      output.publish("error", described(e));
      reply = failure(e);
    } finally {
      CellThread.inCell(false);
      keyboard.askFor(null);
    }
    if (recorded) {
      history.add(code, result);
    }
    output.flush();
    if (reply.containsKey("ename") && request.flag("stop_on_error", true) && !silent) {
      connection.abortWaiting();
    }
    return with(reply, "execution_count", count);
  }

  /** The values that a front end asks for after a cell. Each may fail without failing the cell. */
  private Map<String, Object> expressions(Message request) {
    Map<String, Object> values = new HashMap<>();
    for (var entry : request.object("user_expressions").entrySet()) {
      try {
        DisplayData value =
            cells().show(Excerpt.whole(entry.getKey(), entry.getValue().getAsString()));
        values.put(
            entry.getKey(), ok(Displays.content(value == null ? new DisplayData("") : value)));
      } catch (CellException e) {
        values.put(entry.getKey(), failure(e));
      }
    }
    return values;
  }

  private Map<String, Object> complete(Message request) {
    String code = request.text("code", "");
    int cursor = cursor(request);
    Assistant.Completion found = cells().complete(code, cursor);
    return ok(
        Map.of(
            "matches", found.matches(),
            "cursor_start", code.codePointCount(0, found.start()),
            "cursor_end", code.codePointCount(0, cursor),
            "metadata", Map.of()));
  }

  private Map<String, Object> inspect(Message request) {
    Optional<String> help = cells().assistant().help(request.text("code", ""), cursor(request));
    DisplayData data = help.map(DisplayData::new).orElseGet(DisplayData::new);
    return ok(with(Displays.content(data), "found", help.isPresent()));
  }

  private Map<String, String> isComplete(String code) {
    if (code.stripLeading().startsWith("%%")) {
      // As in IPython, a blank line ends a cell magic.
      return code.endsWith("\n\n") ? Map.of("status", "complete") : incomplete("");
    }
    return switch (cells().assistant().completeness(code)) {
      case COMPLETE, COMPLETE_WITH_SEMI, EMPTY -> Map.of("status", "complete");
      case UNKNOWN -> Map.of("status", "invalid");
      case CONSIDERED_INCOMPLETE, DEFINITELY_INCOMPLETE -> incomplete("  ");
    };
  }

  private static Map<String, String> incomplete(String indent) {
    return Map.of("status", "incomplete", "indent", indent);
  }

  // Jupyter counts a cursor's position in code points, and Java in UTF-16 units.
  private static int cursor(Message request) {
    String code = request.text("code", "");
    int length = code.codePointCount(0, code.length());
    int position = request.number("cursor_pos", length);
    return code.offsetByCodePoints(0, Math.max(0, Math.min(position, length)));
  }

  private static Map<String, Object> described(Throwable fault) {
    CellException e = CellException.thrown(fault, List.of());
    return Map.of(
        "ename", e.name(), "evalue", String.valueOf(e.getMessage()), "traceback", e.traceback());
  }

  private static Map<String, Object> ok(Map<String, ?> content) {
    return with(content, "status", "ok");
  }

  private static Map<String, Object> with(Map<String, ?> content, String key, Object value) {
    Map<String, Object> more = new HashMap<>(content);
    more.put(key, value);
    return more;
  }
}
