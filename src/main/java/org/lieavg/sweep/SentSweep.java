package org.lieavg.sweep;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.NotSerializableException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.net.URL;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.lieavg.InputException;
import org.lieavg.internal.Internals;
import org.lieavg.internal.Names;
import org.lieavg.internal.model.Definition;
import org.lieavg.model.Model;

/**
 * A sweep on its way to other processes, each of which unpacks and derives it once. It and its
 * results travel as bytes, so the engine's own choice of serialiser does not matter.
 */
final class SentSweep implements Serializable {
  private static final long serialVersionUID = 1L;

  /** How many sweeps a process may be working on at a time without deriving any again. */
  private static final int MOST_KEPT = 8;

  private static final Cache<UUID, Prepared> PREPARED =
      CacheBuilder.newBuilder().maximumSize(MOST_KEPT).concurrencyLevel(1).build();

  private record Contents(Model model, SweepTask task, MemberGrid design) implements Serializable {}

  private record Prepared(MemberGrid design, PreparedSweep work) {}

  private final UUID id = UUID.randomUUID();
  private final int size;
  private final byte[] contents;

  SentSweep(Definition model, SweepTask task, MemberGrid design) {
    size = design.size();
    contents = write(new Contents(Internals.wrap(Model.class, model), task, design), type -> {});
  }

  /** Refuses a measure that cannot be serialised, or whose code another process could not load. */
  static void requireSendable(Map<String, Measure> measures, boolean elsewhere) {
    measures.forEach(
        (name, measure) -> {
          String refusal = "The measure " + Names.quote(name) + " cannot be sent to the cluster: ";
          try {
            write(
                measure,
                type -> {
                  if (elsewhere && !isInFile(type)) {
                    throw new InputException(
                        refusal
                            + "its code was compiled in memory, as in a notebook. Give it as a formula, or compile it into the application's jar.");
                  }
                });
          } catch (UncheckedIOException e) {
            if (!(e.getCause() instanceof NotSerializableException held)) {
              throw e;
            }
            throw new InputException(
                refusal
                    + "it holds a "
                    + held.getMessage()
                    + ", which is not serialisable. Copy the numbers that it needs into local variables, and use those.",
                e);
          }
        });
  }

  private static boolean isInFile(Class<?> type) {
    if (type.isArray()) {
      return isInFile(type.getComponentType());
    }
    URL file = type.getResource("/" + type.getName().replace('.', '/') + ".class");
    return type.isPrimitive()
        || file != null && Set.of("jar", "file", "jrt").contains(file.getProtocol());
  }

  /** The number of members. */
  int size() {
    return size;
  }

  /** The {@link #results} of one of so many equal runs of members. */
  byte[] solve(int part, int parts) {
    Prepared prepared = PREPARED.asMap().computeIfAbsent(id, key -> prepare());

    int from = (int) ((long) size * part / parts);
    int to = (int) ((long) size * (part + 1) / parts);
    return write(
        prepared.work.results(prepared.design.rows(from, to)).toArray(MemberResult[]::new),
        type -> {});
  }

  private Prepared prepare() {
    Contents sweep = (Contents) read(contents);
    return new Prepared(
        sweep.design, sweep.task.derive(Internals.of(sweep.model), sweep.design.row(0).keySet()));
  }

  static Stream<MemberResult> results(byte[] solved) {
    return Arrays.stream((MemberResult[]) read(solved));
  }

  private static byte[] write(Object value, Consumer<Class<?>> needed) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out =
        new ObjectOutputStream(bytes) {
          @Override
          protected void annotateClass(Class<?> type) {
            needed.accept(type);
          }
        }) {
      out.writeObject(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /**
   * The application's classes are known to the thread's loader, and perhaps not to the library's.
   */
  private static Object read(byte[] bytes) {
    try (ObjectInputStream in =
        new ObjectInputStream(new ByteArrayInputStream(bytes)) {
          @Override
          protected Class<?> resolveClass(ObjectStreamClass type)
              throws IOException, ClassNotFoundException {
            try {
              return super.resolveClass(type);
            } catch (ClassNotFoundException e) {
              return Class.forName(
                  type.getName(), false, Thread.currentThread().getContextClassLoader());
            }
          }
        }) {
      return in.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }
}
