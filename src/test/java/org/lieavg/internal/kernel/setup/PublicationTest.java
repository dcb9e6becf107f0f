package org.lieavg.internal.kernel.setup;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.lieavg.support.Texts.assertHas;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lieavg.InputException;
import org.lieavg.support.Tools;

class PublicationTest {
  @TempDir Path folder;

  private final List<String> log = new ArrayList<>();

  @Test
  void staleFiguresGoAndTheUsersFilesStay() throws IOException {
    publish("one", "a.svg", "b.svg", "c.svg", "d.svg");
    Tools.write(folder.resolve("out/figures/mine.svg"), "mine");
    Tools.write(folder.resolve("out/figures/c.svg"), "retouched");
    Tools.write(folder.resolve("out/figures/d.svg"), "polished");
    publish("two", "a.svg", "d.svg");
    assertEquals(
        "{figures/a.svg=two, figures/c.svg=retouched, figures/d.svg=two, figures/mine.svg=mine, paper.html=two, replaced/d.svg=polished}",
        files().toString());
    assertEquals(1, log.size());
    assertHas(log.get(0), "d.svg", "replaced");
  }

  @Test
  void aPageOfTheUsersIsKeptEachTime() throws IOException {
    for (String own : List.of("first", "second")) {
      Tools.write(folder.resolve("out/paper.html"), own);
      publish("one");
    }
    assertEquals(
        "{paper.html=one, replaced/2-paper.html=second, replaced/paper.html=first}",
        files().toString());
  }

  @Test
  void aFailureHalfWayLeavesTheEarlierOutputWhole() throws IOException {
    publish("one", "a.svg", "b.svg");
    Tools.write(folder.resolve("out/figures/z.svg/note"), "a folder in the way");
    Map<String, String> before = files();
    var refusal =
        assertThrows(InputException.class, () -> publish("two", "a.svg", "c.svg", "z.svg"));
    assertHas(refusal.getMessage(), "z.svg is a folder", "Nothing has changed");
    assertEquals(before, files());

    // A copy that fails, as on a full disk.
    Files.createDirectories(folder.resolve("three/figures"));
    Files.createSymbolicLink(folder.resolve("three/figures/b.svg"), folder.resolve("nowhere"));
    assertThrows(InputException.class, () -> publish("three", "a.svg"));
    assertEquals(before, files());
  }

  private void publish(String text, String... figures) {
    Path staged = folder.resolve(text);
    Arrays.stream(figures).forEach(name -> Tools.write(staged.resolve("figures/" + name), text));
    new Publication(folder.resolve("out/paper.html"), folder.resolve("out/figures"))
        .publish(
            Tools.write(staged.resolve("page.html"), text), staged.resolve("figures"), log::add);
  }

  /** What each file under out holds, but for the page's record. */
  private Map<String, String> files() throws IOException {
    Path out = folder.resolve("out");
    try (Stream<Path> files = Files.walk(out)) {
      return new TreeMap<>(
          files
              .filter(Files::isRegularFile)
              .collect(
                  Collectors.toMap(
                      file -> out.relativize(file).toString(),
                      file -> Tools.read(file).split("<!--")[0])));
    }
  }
}
