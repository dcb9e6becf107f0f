package org.lieavg;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.lieavg.support.KernelClient;
import org.lieavg.support.Tools;

/**
 * The README and the manual: their examples run, in a real kernel, and their links lead somewhere.
 * So do the examples of the released manual.
 */
class ManualIT {
  private static List<Path> pages() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("docs"))) {
      return Stream.concat(
              Stream.of(Path.of("README.md")),
              files.filter(f -> f.toString().endsWith(".md")).sorted())
          .toList();
    }
  }

  private static Stream<MatchResult> matches(String regex, String text) {
    return Pattern.compile(regex, Pattern.DOTALL | Pattern.MULTILINE).matcher(text).results();
  }

  @TestFactory
  Stream<DynamicTest> examplesRun(@TempDir Path folder) throws IOException {
    KernelClient kernel = new KernelClient(folder, Tools.JDK, "");
    Stream<DynamicTest> examples =
        pages().stream().map(page -> dynamicTest(page.toString(), () -> run(kernel, page)));
    Stream<DynamicTest> figures =
        Stream.of("chemistry.svg", "journal.svg")
            .map(
                name ->
                    dynamicTest(
                        name + " is what its example draws",
                        () ->
                            assertEquals(
                                Tools.read(Path.of("docs", name)),
                                Tools.read(folder.resolve(name)))));
    Stream<DynamicTest> released =
        releasedPages().stream().map(page -> dynamicTest(page.toString(), () -> run(kernel, page)));
    return Stream.of(examples, figures, released).flatMap(s -> s).onClose(kernel::close);
  }

  /** The release's pages, but for those whose examples are all still in today's manual. */
  private static List<Path> releasedPages() throws IOException {
    List<String> today = pages().stream().flatMap(page -> examples(page).stream()).toList();
    try (Stream<Path> files = Files.list(Path.of("src/test/resources/released/manual"))) {
      return files.filter(page -> !today.containsAll(examples(page))).sorted().toList();
    }
  }

  private static List<String> examples(Path page) {
    return matches("^```java\n(.*?)^```", Tools.read(page)).map(m -> m.group(1)).toList();
  }

  private static void run(KernelClient kernel, Path page) {
    List<String> blocks = examples(page);
    blocks.forEach(block -> kernel.run(block).ok());
    // So that no later page can lean on this one's variables.
    kernel
        .run(
            matches("^var (\\w+)", String.join("", blocks))
                .map(m -> "Void " + m.group(1) + ";")
                .distinct()
                .collect(Collectors.joining()))
        .ok();
  }

  @Test
  void linksLeadToPagesAndHeadings() throws IOException {
    for (Path page : pages()) {
      for (MatchResult link :
          matches("\\]\\((?!http)([^)# ]*)#?([^) ]*)\\)", Tools.read(page)).toList()) {
        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        assertTrue(Files.exists(target), page + ": " + link.group());
        assertTrue(
            link.group(2).isEmpty()
                || matches("^#+ ([^\n]*)", Tools.read(target))
                    .anyMatch(
                        h ->
                            h.group(1)
                                .toLowerCase()
                                .replaceAll("[^\\w -]", "")
                                .replace(' ', '-')
                                .equals(link.group(2))),
            page + ": " + link.group());
      }
    }
  }
}
