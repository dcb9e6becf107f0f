package org.lieavg.internal.kernel.magic;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.classgraph.ClassGraph;
import io.github.classgraph.ScanResult;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import tech.tablesaw.io.DataReader;
import tech.tablesaw.io.DataWriter;

/**
 * Tablesaw's readers and writers, and JDBC's drivers, register when their classes are initialised.
 * Each library looks for those classes only once, and so misses the jars that a later cell adds.
 */
public final class Plugins {
  private final ClassLoader loader;
  private final Set<String> waiting = new LinkedHashSet<>();

  public Plugins(ClassLoader loader) {
    this.loader = loader;
  }

  /** Initialises the plugins in entries that have just been added to the loader. */
  public synchronized void register(List<Path> entries) {
    if (entries.isEmpty()) {
      return;
    }
    ClassGraph graph =
        new ClassGraph()
            .overrideClasspath(entries.stream().map(Path::toAbsolutePath).toList())
            .enableClassInfo()
            .acceptPackages("tech.tablesaw.io")
            .acceptPaths("META-INF/services");
    try (ScanResult scan = graph.scan(1)) {
      waiting.addAll(scan.getClassesImplementing(DataReader.class).getNames());
      waiting.addAll(scan.getClassesImplementing(DataWriter.class).getNames());
      scan.getResourcesWithPath("META-INF/services/java.sql.Driver")
          .forEachByteArrayIgnoringIOException(
              (file, bytes) ->
                  new String(bytes, UTF_8)
                      .lines()
                      .map(line -> line.replaceFirst("#.*", "").strip())
                      .filter(name -> !name.isEmpty())
                      .forEach(waiting::add));
    }
    waiting.removeIf(this::initialise);
  }

  private boolean initialise(String name) {
    try {
      Class.forName(name, true, loader);
      return true;
    } catch (ClassNotFoundException | LinkageError e) {
      // The next jar may bring what it lacks.
      System.err.println("Warning: " + name + " is not registered, because of " + e + ".");
      return false;
    }
  }
}
