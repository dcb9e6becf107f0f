package org.lieavg.internal.kernel.shell;

import java.io.File;
import java.lang.reflect.Field;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import javax.tools.JavaFileManager;
import javax.tools.StandardJavaFileManager;
import jdk.jshell.DeclarationSnippet;
import jdk.jshell.Diag;
import jdk.jshell.ExpressionSnippet;
import jdk.jshell.JShell;
import jdk.jshell.JShellException;
import jdk.jshell.Snippet;
import jdk.jshell.Snippet.Status;
import jdk.jshell.Snippet.SubKind;
import jdk.jshell.SnippetEvent;
import jdk.jshell.SourceCodeAnalysis;
import jdk.jshell.TypeDeclSnippet;
import jdk.jshell.UnresolvedReferenceException;
import jdk.jshell.VarSnippet;
import org.jspecify.annotations.Nullable;

/** A JShell in which a variable changes only when a cell assigns it. Not thread-safe. */
public final class Session {
  private static final Set<SubKind> SHOWN =
      Set.of(
          SubKind.VAR_VALUE_SUBKIND,
          SubKind.OTHER_EXPRESSION_SUBKIND,
          SubKind.TEMP_VAR_EXPRESSION_SUBKIND);

  private final Engine engine = new Engine();
  private final AtomicReference<StandardJavaFileManager> classPath = new AtomicReference<>();
  private final JShell shell =
      JShell.builder()
          .executionEngine(engine, Map.of())
          .fileManager(files -> classPath.updateAndGet(none -> files))
          .build();
  private final Map<String, Excerpt> origins = new HashMap<>();

  /** The variables that each snippet now running must keep. There are several under eval. */
  private final Deque<Map<String, VarSnippet>> kept = new ArrayDeque<>();

  public Session() {
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
      addToClasspath(Path.of(entry));
    }
  }

  public void addToClasspath(Path entry) {
    shell.addToClasspath(entry.toAbsolutePath().toString());
  }

  /** What loads the snippets, and the entries added to the class path. */
  public ClassLoader loader() {
    return engine.loader();
  }

  /** The notebook's variables that hold something. */
  public Map<String, Object> values() {
    Map<String, Object> values = new TreeMap<>();
    engine.homes().forEach((name, home) -> values.compute(name, (key, none) -> value(name, home)));
    values.keySet().retainAll(variables().keySet());
    return values;
  }

  private @Nullable Object value(String variable, String home) {
    try {
      Field field = loader().loadClass(home.replace('/', '.')).getField(variable);
      field.setAccessible(true);
      return field.get(null);
    } catch (ReflectiveOperationException | LinkageError e) {
      return null;
    }
  }

  /** What a source file must start with to see the notebook's imports and declarations. */
  public String preamble() {
    String wrapped = analysis().wrappers("int $;").get(0).wrapped();
    return wrapped.substring(0, wrapped.lastIndexOf("class $JShell$"));
  }

  /** Where a compiler finds what the {@link #preamble} names. */
  public JavaFileManager files() {
    return new SessionFiles(Objects.requireNonNull(classPath.get()), engine.classes());
  }

  SourceCodeAnalysis analysis() {
    return shell.sourceCodeAnalysis();
  }

  /** The first snippet of some code; all of it, if that snippet is unfinished. */
  public Excerpt firstSnippet(Excerpt code) {
    SourceCodeAnalysis.CompletionInfo split = analysis().analyzeCompletion(code.text());
    int length = code.text().length() - split.remaining().length();
    return split.completeness().isComplete() && length > 0 ? code.take(length) : code;
  }

  /**
   * Runs one snippet, and returns its value if it is an expression.
   *
   * @param assigned told the name and the value of each variable that the snippet sets
   */
  public @Nullable Object run(Excerpt snippet, BiConsumer<String, Object> assigned) {
    Map<String, VarSnippet> before = variables();
    kept.push(before);
    try {
      return run(snippet, assigned, before);
    } finally {
      kept.pop();
    }
  }

  private @Nullable Object run(
      Excerpt snippet, BiConsumer<String, Object> assigned, Map<String, VarSnippet> before) {
    Map<String, String> homes = engine.homes();
    Engine.Outcome outcome = engine.begin(true);
    List<SnippetEvent> events = evaluate(snippet);
    if (events.stream().anyMatch(e -> !e.status().isDefined() && e.status().isActive())
        && restore(before, names(events))) {
      // It may have needed a variable that its own new type had just undone.
      outcome = engine.begin(true);
      events = evaluate(snippet);
    }
    try {
      Object shown = null;
      for (int i = 0; i < events.size(); i++) {
        Snippet part = events.get(i).snippet();
        raise(events.get(i), outcome, snippet);
        Object value = i < outcome.values.size() ? outcome.values.get(i) : null;
        if (SHOWN.contains(part.subKind())) {
          shown = value;
        } else if (value != null && part instanceof VarSnippet variable) {
          assigned.accept(variable.name(), value);
        } else if (value != null && part instanceof ExpressionSnippet assignment) {
          assigned.accept(assignment.name(), value);
        }
      }
      names(events).forEach(this::release);
      return shown;
    } catch (CellException e) {
      undo(events.subList(Math.min(events.size(), outcome.values.size()), events.size()));
      names(events).stream().limit(outcome.values.size()).forEach(this::release);
      throw e;
    } finally {
      restore(before, List.of());
      reportLosses(before, homes);
    }
  }

  /** The events of the snippet itself, without those of others that depend on it. */
  private List<SnippetEvent> evaluate(Excerpt snippet) {
    SourceCodeAnalysis.CompletionInfo split = analysis().analyzeCompletion(snippet.text());
    String source = split.completeness().isComplete() ? split.source() : snippet.text();
    // Looked for first as text, since parsing twice would slow every cell.
    if (engine.statefulTypes().stream().anyMatch(source::contains)) {
      for (Snippet parsed : analysis().sourceToSnippets(source)) {
        if (parsed instanceof TypeDeclSnippet type) {
          engine.renewStaticFields(type.name());
        }
      }
    }
    List<SnippetEvent> events = ownEvents(source);
    String mended = withPublicConstructor(source, events);
    if (mended != null) {
      events = ownEvents(mended);
    }
    events.forEach(event -> origins.put("#" + event.snippet().id(), snippet));
    return events;
  }

  private List<SnippetEvent> ownEvents(String source) {
    return shell.eval(source).stream().filter(event -> event.causeSnippet() == null).toList();
  }

  /** JShell makes a record public, and then rejects a canonical constructor that is not. */
  private @Nullable String withPublicConstructor(String source, List<SnippetEvent> events) {
    for (SnippetEvent event : events) {
      if (event.status() == Status.REJECTED && event.snippet() instanceof TypeDeclSnippet type) {
        for (Diag error : shell.diagnostics(type).toList()) {
          int start = (int) error.getStartPosition();
          if (error.getCode().equals("compiler.err.invalid.canonical.constructor.in.record")
              && source.startsWith(type.name(), start)) {
            return source.substring(0, start) + "public " + source.substring(start);
          }
        }
      }
    }
    return null;
  }

  private void raise(SnippetEvent event, Engine.Outcome outcome, Excerpt snippet) {
    JShellException exception = event.exception();
    if (exception instanceof UnresolvedReferenceException unresolved) {
      throw undefined(unresolved.getSnippet(), places(exception, snippet));
    } else if (exception != null && outcome.failure != null) {
      throw CellException.thrown(outcome.failure, places(exception, snippet));
    } else if (event.status() == Status.REJECTED) {
      List<Diag> errors = shell.diagnostics(event.snippet()).filter(Diag::isError).toList();
      throw errors.isEmpty()
          ? CellException.rejected(
              "This is not Java that JShell accepts.", snippet, List.of(snippet))
          : CellException.rejected(errors, snippet);
    } else if (!event.status().isDefined() && event.snippet() instanceof VarSnippet variable) {
      throw undefined(variable, List.of(snippet));
    }
  }

  private CellException undefined(DeclarationSnippet declaration, List<Excerpt> places) {
    String missing = shell.unresolvedDependencies(declaration).collect(Collectors.joining(", "));
    return CellException.rejected(
        missing.isEmpty()
            ? declaration.name() + " no longer compiles. Run its cell again to see why."
            : declaration.name() + " needs " + missing + ", which no cell has declared yet.",
        origins.get("#" + declaration.id()),
        places);
  }

  private List<Excerpt> places(JShellException exception, Excerpt snippet) {
    List<Excerpt> places = new ArrayList<>();
    for (StackTraceElement frame : exception.getStackTrace()) {
      Excerpt origin = origins.get(frame.getFileName());
      if (origin != null) {
        places.add(origin.fromLine(frame.getLineNumber()));
      }
    }
    if (places.stream().noneMatch(place -> place.end() == snippet.end())) {
      places.add(snippet);
    }
    return places;
  }

  /** A declaration that failed must not leave a variable of null or 0 behind. */
  private void undo(List<SnippetEvent> events) {
    for (SnippetEvent event : events) {
      if (event.snippet() instanceof VarSnippet variable && shell.status(variable).isActive()) {
        shell.drop(variable);
      }
    }
  }

  /**
   * Declares again the variables that JShell has discarded, as it does when an initializer stops
   * compiling. The linker still has their values. Returns whether there were any.
   */
  private boolean restore(Map<String, VarSnippet> wanted, List<String> except) {
    Set<String> present = variables().keySet();
    List<VarSnippet> lost =
        wanted.values().stream()
            .filter(old -> !present.contains(old.name()) && !except.contains(old.name()))
            .toList();
    engine.begin(false);
    lost.forEach(old -> shell.eval(old.typeName() + " " + old.name() + ";"));
    return !lost.isEmpty();
  }

  /** An instance cannot outlive an edit of its class. */
  private void reportLosses(Map<String, VarSnippet> wanted, Map<String, String> oldHomes) {
    Map<String, String> homes = engine.homes();
    Map<String, VarSnippet> present = variables();
    for (String name : List.copyOf(wanted.keySet())) {
      if (!present.containsKey(name) || !homes.getOrDefault(name, "").equals(oldHomes.get(name))) {
        System.err.println(
            name + " has lost its value, because its class has changed. Run its cell again.");
        release(name);
      }
    }
  }

  private void release(String variable) {
    kept.forEach(variables -> variables.remove(variable));
  }

  private Map<String, VarSnippet> variables() {
    return shell
        .variables()
        .filter(v -> v.subKind() != SubKind.TEMP_VAR_EXPRESSION_SUBKIND)
        .filter(v -> shell.status(v).isDefined())
        .collect(Collectors.toMap(VarSnippet::name, v -> v, (a, b) -> b, HashMap::new));
  }

  private static List<String> names(List<SnippetEvent> events) {
    return events.stream()
        .filter(event -> event.snippet() instanceof VarSnippet)
        .map(event -> ((VarSnippet) event.snippet()).name())
        .toList();
  }
}
