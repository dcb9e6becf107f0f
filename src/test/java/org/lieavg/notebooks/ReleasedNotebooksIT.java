package org.lieavg.notebooks;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lieavg.support.Answer;
import org.lieavg.support.KernelClient;
import org.lieavg.support.Tools;

/** A user's copy of the released notebooks still runs, and passes the checks in its cells. */
class ReleasedNotebooksIT {
  private static final Path RELEASED = Path.of("src/test/resources/released/notebooks");

  @TempDir Path folder;

  @Test
  void everyCellAndSolutionRuns() throws IOException {
    List<NotebookFile> notebooks = NotebookFile.in(RELEASED);
    assertEquals(8, notebooks.size());
    // What is still today's code is run by LessonsIT and ReproduceIT.
    List<List<String>> today = NotebookFile.all().stream().map(n -> texts(n)).toList();
    notebooks = notebooks.stream().filter(n -> !today.contains(texts(n))).toList();
    Path copy = NotebookFile.copy(RELEASED, folder.resolve("notebooks"));
    // One kernel for all, since each notebook declares what it uses.
    try (var kernel = new KernelClient(copy, Tools.JDK, "-Xmx1g")) {
      for (NotebookFile notebook : notebooks) {
        for (NotebookFile.Code code : code(notebook)) {
          Answer answer = kernel.run(code.text());
          assertEquals(
              "ok", answer.status(), () -> notebook + ", " + code.id() + ": " + answer.error());
        }
      }
    }
  }

  private static List<NotebookFile.Code> code(NotebookFile notebook) {
    return Stream.concat(notebook.code().stream(), notebook.solutions().stream()).toList();
  }

  private static List<String> texts(NotebookFile notebook) {
    return code(notebook).stream().map(NotebookFile.Code::text).toList();
  }
}
