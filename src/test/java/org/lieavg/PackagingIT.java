package org.lieavg;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.support.Texts.assertHas;
import static org.lieavg.support.Texts.assertLacks;

import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lieavg.support.Tools;

/** The project as others get it: by git, through the launcher, and as a Maven dependency. */
class PackagingIT {
  private static final Path HERE = Path.of("").toAbsolutePath();
  private static final String LESSON = "notebooks/1-first-average.ipynb";
  private static final Path CONSUMER = HERE.resolve("src/test/resources/consumer");

  @TempDir Path folder;
  private final List<Path> links = new ArrayList<>();

  @AfterEach
  void removeLinks() throws IOException {
    for (Path link : links) {
      Files.delete(link);
    }
  }

  @Test
  void aCloneLaunchesFromAnywhereAndInstallsALibraryOfItsOwn() throws IOException {
    Path origin =
        copy("pom.xml", "lieavg", ".mvn", "src/main", "kernel", "notebooks", "environment");
    commit(origin);
    Path clone = folder.resolve("my clone");
    run(folder, "git", "clone", origin.toUri(), clone).succeeded();
    Path launcher = Files.createSymbolicLink(folder.resolve("link"), clone.resolve("lieavg"));

    Tools.write(clone.resolve("notebooks/private.ipynb"), "the user's own");
    Tools.write(clone.resolve(LESSON), "spoiled");
    Tools.Result first = run(folder, launcher, "install-kernel", "--prefix", "a b").succeeded();
    assertEquals(folder.resolve("a b/share/jupyter/kernels/lieavg") + "\n", first.out());
    assertHas(first.err(), "Building");
    try (var jar = FileSystems.newFileSystem(clone.resolve("target/lieavg.jar"))) {
      assertEquals(
          -1, Files.mismatch(HERE.resolve(LESSON), jar.getPath("META-INF/lieavg", LESSON)));
    }
    assertLacks(entries(clone + "/target/lieavg.jar"), "private.ipynb");
    Tools.write(clone.resolve(LESSON), "saved again");
    Tools.Result second = run(folder, launcher, "--version").succeeded();
    assertEquals("", second.err());
    // With this option the JVM refuses to start unless it can use the launcher's archive.
    assertNotEquals(0, Files.size(clone.resolve("target/sharing/classes.jsa")));
    ProcessBuilder shared = Tools.command(folder, launcher, "--version");
    shared.environment().put("JDK_JAVA_OPTIONS", "-Xshare:on");
    assertEquals(second.out(), Tools.run(shared).succeeded().out());
    // A shim may start another JDK at any time, so the archive is neither used nor made anew.
    Path shim = Tools.write(folder.resolve("shims/bin/java"), "#!/bin/sh\necho \"$*\"");
    assertTrue(shim.toFile().setExecutable(true));
    ProcessBuilder behindShim = Tools.command(folder, launcher, "--version");
    behindShim.environment().put("JAVA_HOME", folder.resolve("shims").toString());
    assertLacks(Tools.run(behindShim).succeeded().out(), "SharedArchiveFile");
    assertNotEquals(0, Files.size(clone.resolve("target/sharing/classes.jsa")));
    String version = second.out().strip().substring("lieavg ".length());

    Path repository = repositoryWithoutLieavg();
    String local = "-Dmaven.repo.local=" + repository;
    // The launcher has just built the jar with everything in it.
    run(clone, "mvn", "-B", "-q", local, "-Dmaven.test.skip", "-Dshade.phase=none", "install")
        .succeeded();
    String artifact =
        repository.resolve("org/lieavg/lieavg/" + version + "/lieavg-" + version) + "";
    assertLacks(entries(artifact + ".jar"), "tech/tablesaw", "zmq/");
    assertHas(entries(artifact + "-sources.jar"), "org/lieavg/model/Model.java");
    assertHas(entries(artifact + "-javadoc.jar"), "org/lieavg/model/Model.html");
    assertLacks(entries(artifact + "-javadoc.jar"), "internal");

    Path consumer = folder.resolve("consumer");
    run(folder, "cp", "-R", CONSUMER, consumer).succeeded();
    run(consumer, "mvn", "-B", "-q", local, "-Dlieavg.version=" + version, "test").succeeded();
    String inherited = Tools.read(consumer.resolve("target/classpath.txt"));
    assertHas(inherited, "lieavg-" + version + ".jar", "tablesaw-core");
    assertLacks(inherited, "jupyter-jvm", "jeromq", "gson", "mima", "maven-", "mathjax");
    assertLacks(inherited, "spark", "slf4j-nop", "slf4j-simple", "logback", "log4j");

    Tools.write(clone.resolve("pom.xml"), "not a project");
    Tools.Result stale = run(folder, launcher, "--version");
    assertEquals(List.of(3, ""), List.of(stale.status(), stale.out()));
    assertHas(stale.err(), "The build failed");
  }

  /** A project of these files as they are now, committed or not. */
  private Path copy(String... names) throws IOException {
    Path project = folder.resolve("origin");
    for (String name : names) {
      Files.createDirectories(project.resolve(name).getParent());
      run(HERE, "cp", "-R", name, project.resolve(name)).succeeded();
    }
    return project;
  }

  private static void commit(Path project) {
    run(project, "git", "init").succeeded();
    run(project, "git", "add", ".").succeeded();
    String[] settings = {"user.name=test", "user.email=test@localhost", "commit.gpgsign=false"};
    run(project, "git", "-c", settings[0], "-c", settings[1], "-c", settings[2], "commit", "-mCopy")
        .succeeded();
  }

  /** Links to all in the user's repository but org/lieavg, so that the test installs elsewhere. */
  private Path repositoryWithoutLieavg() throws IOException {
    String usual = System.getProperty("user.home") + "/.m2/repository";
    Path real = Path.of(System.getProperty("localRepository", usual));
    Path repository = folder.resolve("repository");
    Files.createDirectories(repository.resolve("org/lieavg"));
    try (Stream<Path> groups = Stream.concat(Files.list(real), Files.list(real.resolve("org")))) {
      for (Path group : groups.toList()) {
        Path link = repository.resolve(real.relativize(group));
        if (!Files.exists(link)) {
          links.add(Files.createSymbolicLink(link, group));
        }
      }
    }
    return repository;
  }

  private static String entries(String jar) throws IOException {
    try (var zip = new ZipFile(jar)) {
      return zip.stream().toList().toString();
    }
  }

  private static Tools.Result run(Path folder, Object... words) {
    ProcessBuilder command = Tools.command(folder, words);
    // These builds are too short to gain from the optimizing compiler.
    command.environment().merge("MAVEN_OPTS", " -XX:TieredStopAtLevel=1", String::concat);
    return Tools.run(command);
  }
}
