package org.lieavg;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .importUrl(Tabular.class.getProtectionDomain().getCodeSource().getLocation());

  /** The rows of the table of layers in the manual. */
  private static List<List<String>> layers() throws IOException {
    return Files.readAllLines(Path.of("docs/architecture.md")).stream()
        .dropWhile(line -> !line.startsWith("| packages"))
        .skip(2)
        .takeWhile(line -> line.startsWith("|"))
        .map(
            line ->
                Pattern.compile("`([a-z.]+)`")
                    .matcher(line.split("\\|")[1])
                    .results()
                    .map(m -> "org.lieavg." + m.group(1) + "..")
                    .toList())
        .toList();
  }

  @Test
  void packagesDependOnlyOnTheRowsAbove() throws IOException {
    List<String> notAbove = new ArrayList<>(layers().stream().flatMap(List::stream).toList());
    noClasses()
        .that()
        .resideOutsideOfPackages("org.lieavg", "org.lieavg.internal")
        .should()
        .resideOutsideOfPackages(notAbove.toArray(String[]::new))
        .check(CLASSES);
    noClasses()
        .that()
        .resideInAnyPackage("org.lieavg", "org.lieavg.internal")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(notAbove.toArray(String[]::new))
        .check(CLASSES);
    for (List<String> row : layers()) {
      for (String layer : row) {
        String[] forbidden =
            notAbove.stream().filter(other -> !other.equals(layer)).toArray(String[]::new);
        noClasses()
            .that()
            .resideInAPackage(layer)
            .should()
            .dependOnClassesThat()
            .resideInAnyPackage(forbidden)
            .allowEmptyShould(true)
            .check(CLASSES);
      }
      notAbove.removeAll(row);
    }
  }

  @Test
  void theFoldersOfAGroupFormNoCycle() {
    slices().matching("org.lieavg.internal.(*).(*)..").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void onlyTheFrontEndsUseTheOptionalDependencies() {
    noClasses()
        .that()
        .resideOutsideOfPackages("org.lieavg.internal.kernel..", "org.lieavg.internal.cli..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "io.github.spencerpark..",
            "com.google.gson..",
            "org.zeromq..",
            "org.eclipse.aether..",
            "org.apache.maven..",
            "jdk.jshell..")
        .check(CLASSES);
  }

  @Test
  void onlyOneClassNeedsSpark() {
    noClasses()
        .that()
        .doNotHaveSimpleName("SparkSweep")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.spark..", "scala..")
        .check(CLASSES);
  }

  @Test
  void noInternalTypeShowsInThePublicApi() {
    List<String> leaks =
        CLASSES.stream()
            .filter(type -> !isInternal(type) && type.getModifiers().contains(JavaModifier.PUBLIC))
            .flatMap(type -> type.getMembers().stream())
            .filter(
                member ->
                    member.getModifiers().contains(JavaModifier.PUBLIC)
                        && types(member).anyMatch(ArchitectureTest::isInternal))
            .map(JavaMember::getFullName)
            .toList();
    assertEquals(List.of(), leaks);
  }

  private static Stream<JavaClass> types(JavaMember member) {
    return member.getAllInvolvedRawTypes().stream();
  }

  private static boolean isInternal(JavaClass type) {
    return type.getPackageName().startsWith("org.lieavg.internal");
  }
}
