package org.lieavg.internal.kernel.shell;

import com.google.common.base.Throwables;
import com.google.common.collect.HashMultimap;
import com.google.common.collect.Multimap;
import java.lang.invoke.MethodType;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jdk.jshell.spi.ExecutionControl;
import jdk.jshell.spi.ExecutionControlProvider;
import jdk.jshell.spi.ExecutionEnv;
import jdk.jshell.spi.SPIResolutionException;
import org.jspecify.annotations.Nullable;

/** Loads and runs what JShell compiles, and keeps the real objects that JShell sees as text. */
final class Engine implements ExecutionControl, ExecutionControlProvider {
  /** What became of the snippets run since {@link #begin}. */
  static final class Outcome {
    final List<@Nullable Object> values = new ArrayList<>();
    @Nullable Throwable failure;
  }

  private static final int MINOR_VERSION_OFFSET = 5;
  private static final Pattern DECLARED_TYPE = Pattern.compile("REPL\\.\\$JShell\\$\\w+\\$([^$]+)");

  private final Linker linker = new Linker();
  private final Rewriter rewriter = new Rewriter(linker);
  private final Loader loader = new Loader();
  private final Map<String, Rewriter.Shape> shapes = new HashMap<>();
  private final Map<String, List<Integer>> newestLines = new HashMap<>();

  /** The classes with static fields, under the name of the notebook's type that holds each. */
  private final Multimap<String, String> stateful = HashMultimap.create();

  private Outcome outcome = new Outcome();
  private boolean running;

  /** Starts an evaluation; unless it is to run, declarations leave the variables as they are. */
  Outcome begin(boolean run) {
    running = run;
    outcome = new Outcome();
    return outcome;
  }

  ClassLoader loader() {
    return loader;
  }

  /** The snippets' classes by name. */
  Map<String, byte[]> classes() {
    return loader.waiting;
  }

  Map<String, String> homes() {
    return linker.homes();
  }

  @Override
  public void load(ClassBytecodes[] classes) {
    for (ClassBytecodes compiled : classes) {
      rewriter.declare(compiled.bytecodes());
    }
    for (ClassBytecodes compiled : classes) {
      loader.waiting.put(compiled.name(), rewriter.rewrite(compiled.bytecodes()));
      shapes.put(compiled.name(), rewriter.shape(compiled.bytecodes()));
      Matcher type = DECLARED_TYPE.matcher(compiled.name());
      if (type.lookingAt() && Rewriter.hasStaticState(compiled.bytecodes())) {
        stateful.put(type.group(1), compiled.name());
      }
      markAsStale(compiled);
    }
  }

  Set<String> statefulTypes() {
    return stateful.keySet();
  }

  /** Makes the next declaration of this type a new class, if it has static fields to set anew. */
  void renewStaticFields(String type) {
    stateful.removeAll(type).forEach(shapes::remove);
  }

  /** Keeps classes that are the same once rewritten, and with them their instances. */
  @Override
  public void redefine(ClassBytecodes[] classes) throws NotImplementedException {
    Map<String, List<Integer>> lines = new HashMap<>();
    for (ClassBytecodes compiled : classes) {
      Rewriter.Shape loaded = shapes.get(compiled.name());
      Rewriter.Shape next = rewriter.shape(compiled.bytecodes());
      if (loaded == null || !loaded.code.equals(next.code)) {
        throw new NotImplementedException("JShell will replace " + compiled.name());
      }
      lines.put(compiled.name(), next.lines);
    }
    newestLines.putAll(lines);
    for (ClassBytecodes compiled : classes) {
      rewriter.declare(compiled.bytecodes());
      markAsStale(compiled);
    }
  }

  /**
   * After a failed declaration JShell reuses class names, and says nothing of a class that equals
   * its copy of the one loaded. The linker must hear of every declaration, so that copy is made to
   * differ, in its minor version, which the compiler ignores.
   */
  private static void markAsStale(ClassBytecodes compiled) {
    compiled.bytecodes()[MINOR_VERSION_OFFSET] = 1;
  }

  @Override
  public String invoke(String className, String methodName) throws RunException {
    if (!running || outcome.failure != null) {
      return "";
    }
    Outcome own = outcome;
    try {
      linker.link(loader);
      var snippet =
          Linker.method(
              loader.loadClass(className), methodName, MethodType.methodType(Object.class));
      own.values.add(
          CellThread.call(
              () -> {
                Thread.currentThread().setContextClassLoader(loader);
                return snippet.invoke();
              }));
      return "";
    } catch (ExecutionException e) {
      throw failed(own, Objects.requireNonNullElse(e.getCause(), e));
    } catch (ReflectiveOperationException | LinkageError e) {
      throw failed(own, e);
    } finally {
      // The snippet may have evaluated others.
      outcome = own;
      running = true;
    }
  }

  private RunException failed(Outcome own, Throwable failure) {
    own.failure = failure;
    // A class whose initialiser failed is of no more use, so it must not be kept when declared
    // again.
    Throwables.getCausalChain(failure).stream()
        .flatMap(cause -> Arrays.stream(cause.getStackTrace()))
        .filter(frame -> frame.getMethodName().equals("<clinit>"))
        .forEach(frame -> shapes.remove(frame.getClassName()));
    var frames =
        Arrays.stream(failure.getStackTrace())
            .map(this::renumbered)
            .toArray(StackTraceElement[]::new);
    if (failure instanceof SPIResolutionException unresolved) {
      return new ResolutionException(unresolved.id(), frames);
    }
    return new UserException("", failure.getClass().getName(), frames);
  }

  /** JShell reads line numbers as those of the newest compilation, not of the class kept. */
  private StackTraceElement renumbered(StackTraceElement frame) {
    Rewriter.Shape loaded = shapes.get(frame.getClassName());
    List<Integer> newest = newestLines.get(frame.getClassName());
    int index = loaded == null ? -1 : loaded.lines.indexOf(frame.getLineNumber());
    return newest == null || index < 0
        ? frame
        : new StackTraceElement(
            frame.getClassName(), frame.getMethodName(), frame.getFileName(), newest.get(index));
  }

  @Override
  public void addToClasspath(String path) throws InternalException {
    try {
      loader.add(Path.of(path).toUri().toURL());
    } catch (MalformedURLException e) {
      throw new InternalException(e.toString());
    }
  }

  @Override
  public String varValue(String className, String name) throws NotImplementedException {
    throw new NotImplementedException("Values are kept as objects");
  }

  @Override
  public Object extensionCommand(String command, Object argument) throws NotImplementedException {
    throw new NotImplementedException(command);
  }

  @Override
  public void stop() {
    CellThread.interruptCell();
  }

  @Override
  public void close() {
    // The session ends with the process.
  }

  @Override
  public String name() {
    return "lieavg";
  }

  @Override
  public ExecutionControl generate(ExecutionEnv environment, Map<String, String> parameters) {
    return this;
  }

  private static final class Loader extends URLClassLoader {
    final Map<String, byte[]> waiting = new ConcurrentHashMap<>();

    Loader() {
      super(new URL[0], Engine.class.getClassLoader());
      // An assertion that is passed over would look like one that holds.
      setPackageAssertionStatus("REPL", true);
    }

    void add(URL url) {
      addURL(url);
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      byte[] bytes = waiting.get(name);
      return bytes == null ? super.findClass(name) : defineClass(name, bytes, 0, bytes.length);
    }
  }
}
