package org.lieavg.notebooks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.support.Texts.assertLacks;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The form in which notebooks are committed. */
class NotebookFilesTest {
  @ParameterizedTest
  @MethodSource("org.lieavg.notebooks.NotebookFile#all")
  void hasFixedIdsNoOutputsAndOnlyThePublicApi(NotebookFile notebook) {
    JsonObject kernel = notebook.json().getAsJsonObject("metadata").getAsJsonObject("kernelspec");
    assertEquals("lieavg", kernel.get("name").getAsString());
    List<String> ids =
        Stream.concat(notebook.cells("code").stream(), notebook.cells("markdown").stream())
            .map(cell -> cell.get("id").getAsString())
            .toList();
    assertEquals(ids.stream().distinct().toList(), ids);
    for (JsonObject cell : notebook.cells("code")) {
      assertTrue(
          cell.getAsJsonArray("outputs").isEmpty() && cell.get("execution_count").isJsonNull(),
          "Clear the output of the cell " + cell.get("id"));
    }
    assertLacks(notebook.json().toString(), "org.lieavg.internal");
  }

  /** The jar is built from a copy, since users save their own work in ./notebooks. */
  @Test
  void theJarsCopyIsCurrent() throws IOException {
    Path jar = Path.of("src/main/resources/META-INF/lieavg");
    String mend = "Run: cp -R notebooks " + jar;
    assertEquals(
        NotebookFile.all().toString(), NotebookFile.in(jar.resolve("notebooks")).toString(), mend);
    try (Stream<Path> files = Files.walk(jar.resolve("notebooks"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        assertEquals(-1, Files.mismatch(file, jar.relativize(file)), file + " differs. " + mend);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("org.lieavg.notebooks.NotebookFile#lessons")
  void everyExerciseHasASolutionThatTheTestsCanRun(NotebookFile lesson) {
    List<String> exercises =
        lesson.cells("markdown").stream()
            .filter(cell -> NotebookFile.source(cell).contains("<details>"))
            .map(cell -> cell.get("id").getAsString())
            .toList();
    assertTrue(exercises.size() >= 2, exercises::toString);
    assertEquals(exercises, lesson.solutions().stream().map(NotebookFile.Code::id).toList());
  }
}
