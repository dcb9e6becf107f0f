package org.lieavg.internal.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.lieavg.support.Texts.assertHas;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.lieavg.support.Tools;

/** The magics that add to the class path. */
class LibrariesIT extends KernelTestBase {
  @Test
  void jarsAndClasspathAddLibraries() throws IOException {
    jar(compile("Alpha", "1"), "Alpha", folder.resolve("some jars/alpha.jar"));
    compile("Beta", "Alpha.value() + 1");
    assertHas(kernel.run("lib.Alpha.value()").error(), "lib");
    assertEquals("1", kernel.run("%jars \"some jars/*.jar\" // mine\nlib.Alpha.value()").text());
    assertEquals("2", kernel.run("%classpath classes\nlib.Beta.value()").text());
    assertHas(kernel.run("%jars missing/*.jar").error(), "found nothing at 'missing/*.jar'");
  }

  @Test
  void anUnreadableJarIsRefusedByName() {
    Tools.write(folder.resolve("from a Mac/._a.jar"), "Mac OS X resource fork");
    assertHas(kernel.run("%jars \"from a Mac\"").error(), "._a.jar is not a readable jar");
    assertHas(kernel.run("%classpath \"from a Mac/._a.jar\"").error(), "._a.jar");
    assertEquals("2", kernel.run("List.of(1, 2).size()").text());
  }

  @Test
  void mavenRefusesABrokenDownloadAndKeepsNone() throws IOException {
    Path repository = mirror();
    Path kept = folder.resolve(".m2/repository/lib/Altered/1/Altered-1.jar");
    publish(repository, "Altered", "7", "");
    Path jar = repository.resolve("lib/Altered/1/Altered-1.jar");
    Path checksum = Tools.write(jar.resolveSibling("Altered-1.jar.sha1"), "0".repeat(40));
    assertHas(kernel.run("%maven lib:Altered:1").error(), "Altered-1.jar has a wrong checksum");
    assertFalse(Files.exists(kept));

    Files.delete(checksum);
    Files.write(jar, Arrays.copyOf(Files.readAllBytes(jar), 100));
    assertHas(kernel.run("%maven lib:Altered:1").error(), "lib:Altered", "not a readable jar");
    assertFalse(Files.exists(kept));

    publish(repository, "Altered", "7", "");
    assertEquals("7", kernel.run("%maven lib:Altered:1\nlib.Altered.value()").text());
  }

  private Path mirror() {
    Path repository = folder.resolve("repository");
    // The mirror stands for every repository, so nothing is asked of the network.
    Tools.write(
        folder.resolve(".m2/settings.xml"),
        """
        <settings><mirrors><mirror>
          <id>own</id><mirrorOf>*</mirrorOf><url>%s</url>
        </mirror></mirrors></settings>"""
            .formatted(repository.toUri()));
    return repository;
  }

  @Test
  void mavenResolvesTransitivelyThroughTheUsersSettings() throws IOException {
    Path repository = mirror();
    String needs =
        "<dependency><groupId>lib</groupId><artifactId>%s</artifactId><version>1</version>"
            + "<scope>%s</scope></dependency>";
    publish(repository, "Lower", "40", "");
    publish(
        repository,
        "Upper",
        "Lower.value() + 2",
        needs.formatted("Lower", "compile") + needs.formatted("Absent", "test"));
    assertEquals("42", kernel.run("%maven lib:Upper:1\nlib.Upper.value()").text());
    assertHas(kernel.run("%maven lib:Absent:1").error(), "lib:Absent", "settings.xml");
    assertHas(kernel.run("%maven lib").error(), "GROUP:ARTIFACT:VERSION");
    assertEquals(
        "2",
        kernel.run("List<String> added = %addMavenDependency lib:Upper:1\nadded.size()").text());

    publish(repository, "Pasted", "1", "");
    String pasted =
        "%%loadFromPOM\n"
            + needs.formatted("Pasted", "compile")
            + needs.formatted("Absent", "test");
    assertEquals(List.of(), kernel.run(pasted).ok().all("execute_result"));
    assertEquals("1", kernel.run("lib.Pasted.value()").text());
    assertHas(kernel.run(pasted.replace("POM", "POM test")).error(), "lib:Absent");
    assertHas(kernel.run(pasted.replace("<version>1</version>", "")).error(), "is missing");
    assertHas(kernel.run("%%loadFromPOM\n\n<dependency></x>").error(), "line 3.");

    publish(repository, "Managed", "2", "");
    jar(compile("Local", "3"), "Local", folder.resolve("project/module/local.jar"));
    String parent = "<groupId>mine</groupId><artifactId>parent</artifactId><version>1</version>";
    String project = "<project><modelVersion>4.0.0</modelVersion>%s</project>";
    Tools.write(
        folder.resolve("project/pom.xml"),
        project.formatted(
            parent
                + """
                <packaging>pom</packaging><properties><wanted>1</wanted></properties>
                <dependencyManagement><dependencies><dependency>
                  <groupId>lib</groupId><artifactId>Managed</artifactId><version>${wanted}</version>
                </dependency></dependencies></dependencyManagement>"""));
    Tools.write(
        folder.resolve("project/module/pom.xml"),
        project.formatted(
            """
            <parent>%s</parent><artifactId>module</artifactId>
            <dependencies>
              <dependency><groupId>lib</groupId><artifactId>Managed</artifactId></dependency>
              <dependency>
                <groupId>lib</groupId><artifactId>Local</artifactId><version>1</version>
                <scope>system</scope><systemPath>${project.basedir}/local.jar</systemPath>
              </dependency>
            </dependencies>"""
                .formatted(parent)));
    String cell = "%loadFromPOM project/module/pom.xml\nlib.Managed.value() + lib.Local.value()";
    assertEquals("5", kernel.run(cell).text());
  }

  @Test
  void tablesawFindsAReaderThatIsAddedLater() throws IOException {
    kernel.run("Table.create()").ok();
    Path source =
        Tools.write(
            folder.resolve("LateReader.java"),
            """
            package tech.tablesaw.io.late;
            import tech.tablesaw.api.Table;
            import tech.tablesaw.io.*;
            public class LateReader implements DataReader<ReadOptions> {
              static { Table.defaultReaderRegistry.registerExtension("late", new LateReader()); }
              public Table read(Source source) { return Table.create("read late"); }
              public Table read(ReadOptions options) { return null; }
            }""");
    javac(
        "--release=17",
        "-proc:none",
        "-cp",
        "" + Tools.JAR,
        "-d",
        "" + folder.resolve("readers"),
        "" + source);
    String read = "Table.read().string(\"\", \"late\").name()";
    assertHas(kernel.run(read).error(), "late");
    assertEquals("read late", kernel.run("%classpath readers\n" + read).text());
  }

  @Test
  void aMethodThatCannotBeLinkedFailsAlone() throws IOException {
    Path source =
        Tools.write(
            folder.resolve("Cut.java"), "package cut; public class Cut extends Exception {}");
    javac("--release=17", "-d", "" + folder.resolve("cut"), "" + source);
    Path compiled = folder.resolve("cut/cut/Cut.class");
    // The compiler reads the class, and then it is gone before it is loaded.
    kernel.run("%classpath cut\nint whole() { return 1; }").ok();
    kernel.run("void broken() throws Exception { throw new cut.Cut(); }").ok();
    kernel.run("int whole() { return 2; }").ok();
    Files.delete(compiled);
    assertEquals("2", kernel.run("whole()").text());
    assertHas(kernel.run("broken()").error(), "broken cannot run", "cut/Cut");
  }

  private void publish(Path repository, String name, String value, String dependencies)
      throws IOException {
    Path version = repository.resolve("lib/" + name + "/1");
    jar(compile(name, value), name, version.resolve(name + "-1.jar"));
    Tools.write(
        version.resolve(name + "-1.pom"),
        """
        <project><modelVersion>4.0.0</modelVersion>
          <groupId>lib</groupId><artifactId>%s</artifactId><version>1</version>
          <dependencies>%s</dependencies>
        </project>"""
            .formatted(name, dependencies));
  }

  /** Compiles a class whose method returns a value. Only Beta lands where %classpath looks. */
  private Path compile(String name, String value) {
    String code = "package lib; public class %s { public static int value() { return %s; } }";
    Path source = Tools.write(folder.resolve(name + ".java"), code.formatted(name, value));
    Path built = folder.resolve("built");
    Path classes = name.equals("Beta") ? folder.resolve("classes") : built;
    javac("--release=17", "-cp", "" + built, "-d", "" + classes, "" + source);
    return classes;
  }

  private static void javac(String... options) {
    assertEquals(0, ToolProvider.getSystemJavaCompiler().run(null, null, null, options));
  }

  private static void jar(Path classes, String name, Path jar) throws IOException {
    Files.createDirectories(jar.getParent());
    try (var out = new JarOutputStream(Files.newOutputStream(jar))) {
      out.putNextEntry(new JarEntry("lib/" + name + ".class"));
      Files.copy(classes.resolve("lib/" + name + ".class"), out);
    }
  }
}
