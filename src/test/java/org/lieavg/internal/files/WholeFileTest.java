package org.lieavg.internal.files;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lieavg.ComputationException;
import org.lieavg.InputException;

class WholeFileTest {
  @TempDir Path folder;

  @Test
  void aFailureLeavesTheOldFileAndNothingElse() throws IOException {
    Path file = Files.writeString(folder.resolve("run.csv"), "old");
    WholeFile.Contents<Writer> failing =
        out -> {
          out.write("x".repeat(1_000_000));
          throw new ComputationException("Blow-up.");
        };
    assertThrows(ComputationException.class, () -> WholeFile.text(file, failing));
    assertEquals("old", Files.readString(file));
    try (Stream<Path> files = Files.list(folder)) {
      assertEquals(List.of(file), files.toList());
    }
  }

  @Test
  void makesMissingFolders() throws IOException {
    Path file = folder.resolve("a b/c/theta.txt");
    WholeFile.text(file, out -> out.write("θ"));
    assertEquals("θ", Files.readString(file));
  }

  @Test
  void keepsLinksAndPermissions() throws IOException {
    Path file = Files.writeString(folder.resolve("real"), "old");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
    Path link = Files.createSymbolicLink(folder.resolve("link"), Path.of("real"));
    WholeFile.text(link, out -> out.write("new"));
    assertTrue(Files.isSymbolicLink(link));
    assertEquals("new", Files.readString(file));
    assertEquals("rw-------", PosixFilePermissions.toString(Files.getPosixFilePermissions(file)));
  }

  @Test
  void saysWhyItCannotWrite() throws IOException {
    Path file = Files.writeString(folder.resolve("file"), "");
    assertTrue(refusal(folder).contains("it is a folder"));
    assertTrue(refusal(file.resolve("inside")).contains("is not a folder"));
  }

  private static String refusal(Path file) {
    return assertThrows(InputException.class, () -> WholeFile.text(file, out -> out.write("x")))
        .getMessage();
  }
}
