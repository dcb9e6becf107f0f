package org.lieavg.sweep;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.support.Texts.assertHas;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.spi.ToolProvider;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lieavg.support.Tools;

/** A sweep submitted as the manual says, to executor processes that listen on loopback alone. */
class SparkIT {
  private static final Path SOURCES = Path.of("src/test/resources/spark").toAbsolutePath();
  private static final Path HOME = Path.of("target/spark").toAbsolutePath();
  private static final String LOOPBACK = "127.0.0.1";

  /** These processes are too short-lived to gain from the optimizing compiler. */
  private static final String QUICK = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";

  @TempDir Path folder;

  @Test
  void theTableIsTheLocalOneThoughAnExecutorIsLost() throws IOException {
    try (ZipFile jar = new ZipFile(Tools.JAR.toFile())) {
      assertNull(jar.getEntry("org/apache/spark/api/java/JavaSparkContext.class"));
    }
    install();
    String out = Tools.run(submit(application())).succeeded().out();

    assertHas(out, "The measure 'cores' cannot be sent", "JavaSparkContext", "Jobs: 0");
    assertTrue(Files.exists(folder.resolve("lost")));
    List<String> local = Files.readAllLines(folder.resolve("local.csv"));
    assertEquals(1 + 10 * 13, local.size());
    assertEquals(local, Files.readAllLines(folder.resolve("cluster.csv")));
    List<String> derivations =
        Files.readAllLines(folder.resolve("executors.csv")).stream().skip(1).distinct().toList();
    long processes = derivations.stream().map(line -> line.split(",")[0]).distinct().count();
    assertTrue(processes >= 2, derivations.toString());
    assertEquals(processes, derivations.size(), derivations.toString());
  }

  private void install() {
    ProcessBuilder maven =
        Tools.command(
            SOURCES,
            "mvn",
            "-B",
            "-q",
            "dependency:copy-dependencies",
            "-DoutputDirectory=" + HOME.resolve("jars"));
    maven.environment().merge("MAVEN_OPTS", " " + QUICK, String::concat);
    Tools.run(maven).succeeded();
  }

  private Path application() {
    Path classes = folder.resolve("classes");
    Path jar = folder.resolve("application.jar");
    ProcessBuilder javac =
        Tools.command(
            folder,
            Tools.JDK.resolve("bin/javac"),
            "-J-XX:TieredStopAtLevel=1",
            "-proc:none",
            "-d",
            classes,
            "-cp",
            Tools.JAR + File.pathSeparator + HOME.resolve("jars/*"),
            SOURCES.resolve("Cluster.java"));
    Tools.run(javac).succeeded();
    assertEquals(
        0,
        ToolProvider.findFirst("jar")
            .orElseThrow()
            .run(System.out, System.err, "cf", jar.toString(), "-C", classes.toString(), "."));
    return jar;
  }

  /** Spark's script spark-submit only starts this class. */
  private ProcessBuilder submit(Path application) {
    ProcessBuilder submit = Tools.command(folder, Tools.JDK.resolve("bin/java"));
    List<String> words = submit.command();
    words.addAll(List.of(QUICK.split(" ")));
    words.addAll(
        List.of(
            "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
            "--add-opens=java.base/java.nio=ALL-UNNAMED",
            "--add-opens=java.base/java.lang.invoke=ALL-UNNAMED",
            "--add-opens=java.base/java.util=ALL-UNNAMED",
            "-Djava.io.tmpdir=" + folder,
            "-cp",
            HOME.resolve("jars/*").toString(),
            "org.apache.spark.deploy.SparkSubmit",
            "--master",
            "local-cluster[2,1,1024]",
            "--class",
            "Cluster",
            "--jars",
            Tools.JAR.toString()));
    Map.of(
            "spark.driver.userClassPathFirst", "true",
            "spark.executor.userClassPathFirst", "true",
            "spark.driver.host", LOOPBACK,
            "spark.ui.enabled", "false",
            "spark.executor.extraJavaOptions", QUICK,
            "spark.scheduler.minRegisteredResourcesRatio", "1",
            "spark.cores.max", "2")
        .forEach((key, value) -> words.addAll(List.of("--conf", key + "=" + value)));
    words.addAll(List.of(application.toString(), folder.toString()));
    Tools.write(HOME.resolve("RELEASE"), "");
    submit
        .environment()
        .putAll(
            Map.of(
                "JAVA_HOME",
                Tools.JDK.toString(),
                "SPARK_HOME",
                HOME.toString(),
                "SPARK_SCALA_VERSION",
                "2.13",
                "SPARK_LOCAL_IP",
                LOOPBACK,
                "SPARK_LOCAL_HOSTNAME",
                LOOPBACK));
    return submit;
  }
}
