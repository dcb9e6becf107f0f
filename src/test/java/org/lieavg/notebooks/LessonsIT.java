package org.lieavg.notebooks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lieavg.support.Texts.assertHas;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.lieavg.support.Answer;
import org.lieavg.support.KernelClient;
import org.lieavg.support.Tools;

/** Each lesson and then its solutions, on a fresh kernel. ReproduceIT runs the paper. */
class LessonsIT {
  @TempDir Path folder;

  @ParameterizedTest
  @MethodSource("org.lieavg.notebooks.NotebookFile#lessons")
  void runsPassesItsChecksAndWarnsOnlyWhereItMeansTo(NotebookFile lesson) throws IOException {
    try (var kernel = new KernelClient(NotebookFile.copyInto(folder), Tools.JDK, "-Xmx1g")) {
      List<Answer> answers = lesson.code().stream().map(code -> run(kernel, code)).toList();
      assertHas(
          answers.stream().map(answer -> answer.stream("stdout")).collect(Collectors.joining()),
          "Check passed");
      assertTrue(
          answers.stream()
              .flatMap(answer -> shown(answer).stream())
              .anyMatch(data -> data.has("application/vnd.plotly.v1+json")),
          "The lesson has no picture");
      lesson.solutions().forEach(solution -> run(kernel, solution));
    }
  }

  private static Answer run(KernelClient kernel, NotebookFile.Code code) {
    Answer answer = kernel.run(code.text());
    assertEquals("ok", answer.status(), () -> code.id() + ": " + answer.error());
    String warnings =
        shown(answer).stream()
            .flatMap(data -> data.get("text/plain").getAsString().lines())
            .filter(line -> line.startsWith("Warning") || line.contains("Exception"))
            .collect(Collectors.joining("\n", answer.stream("stderr"), ""));
    if (code.warns()) {
      assertTrue(warnings.startsWith("Warning"), code.id() + " should warn: " + warnings);
    } else {
      assertEquals("", warnings, code.id());
    }
    return answer;
  }

  private static List<JsonObject> shown(Answer answer) {
    return answer.outputs().stream()
        .filter(output -> output.has("data") && !output.has("comm_id"))
        .map(output -> output.getAsJsonObject("data"))
        .toList();
  }
}
