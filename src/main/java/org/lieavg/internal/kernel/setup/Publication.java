package org.lieavg.internal.kernel.setup;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import com.google.common.hash.Hashing;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lieavg.InputException;

/**
 * Puts a page and its figures in place of those of an earlier run, as a whole or not at all. All is
 * first copied beside its place, so that a full disk stops nothing but the copying; then files are
 * only renamed. The page ends with the hash of every file written, by which the next run knows its
 * own files from the user's.
 */
final class Publication {
  private static final String RECORD =
      "<!-- Written by lieavg reproduce, with these SHA-256 hashes:\n";

  /** The name of the page in its own record. */
  private static final String PAGE = "page";

  private final Path page;
  private final Path figures;
  private final Path work;
  private final Deque<Path[]> moves = new ArrayDeque<>();
  private final List<String> news = new ArrayList<>();
  private boolean stranded;

  Publication(Path page, Path figures) {
    this.page = page;
    this.figures = figures;
    work = page.resolveSibling(".lieavg-" + UUID.randomUUID());
  }

  /**
   * Publishes a page and the files in a folder. The log hears of the user's files that were moved.
   */
  void publish(Path newPage, Path newFigures, Consumer<String> log) {
    // After Ctrl-C the hook waits for the renaming to end, and then clears up.
    Runtime.getRuntime().addShutdownHook(new Thread(this::clear));
    try {
      Path fresh = Files.createDirectories(work.resolve("new"));
      Files.createDirectory(work.resolve("old"));
      StringBuilder record =
          new StringBuilder(RECORD).append(line(Files.readAllBytes(newPage), PAGE)).append('\n');
      for (Path file : list(newFigures)) {
        Files.copy(file, fresh.resolve(file.getFileName().toString()));
        record.append(line(file)).append('\n');
      }
      Path recorded = Files.copy(newPage, work.resolve(PAGE));
      Files.writeString(recorded, record + "-->\n", StandardOpenOption.APPEND);
      swap(recorded, list(fresh));
    } catch (IOException e) {
      String state =
          stranded ? "Some earlier files are now in " + work + "." : "Nothing has changed there.";
      throw new InputException(
          "Cannot write %s and %s: %s. %s".formatted(page, figures, e.getMessage(), state), e);
    } finally {
      clear();
    }
    news.forEach(log);
  }

  private synchronized void swap(Path newPage, List<Path> newFigures) throws IOException {
    // One character for each byte, so that the page can be cut and hashed whatever it holds.
    String old = Files.isRegularFile(page) ? Files.readString(page, ISO_8859_1) : "";
    int end = Math.max(0, old.lastIndexOf(RECORD));
    Set<String> written =
        old.substring(old.contains(RECORD) ? end : old.length())
            .lines()
            .collect(Collectors.toSet());
    try {
      for (Path file : list(figures)) {
        if (Files.isRegularFile(file, NOFOLLOW_LINKS) && written.contains(line(file))) {
          discard(file);
        }
      }
      for (Path file : newFigures) {
        Files.createDirectories(figures);
        replace(figures.resolve(file.getFileName().toString()), file, false);
      }
      replace(
          page, newPage, written.contains(line(old.substring(0, end).getBytes(ISO_8859_1), PAGE)));
    } catch (IOException e) {
      stranded = true;
      for (Path[] move : moves) {
        Files.move(move[1], move[0]);
      }
      stranded = false;
      throw e;
    }
  }

  /** A file in the way that is not ours, or that has been edited, is kept under another name. */
  private void replace(Path name, Path fresh, boolean ours) throws IOException {
    // A link keeps pointing at the new file.
    Path place = Files.exists(name) ? name.toRealPath() : name;
    if (Files.isDirectory(place)) {
      throw new IOException(name + " is a folder");
    } else if (Files.exists(place) && (ours || Files.mismatch(place, fresh) < 0)) {
      discard(place);
    } else if (Files.exists(place)) {
      Path folder = Files.createDirectories(page.resolveSibling("replaced"));
      Path kept = folder.resolve(name.getFileName());
      for (int n = 2; Files.exists(kept, NOFOLLOW_LINKS); n++) {
        kept = folder.resolve(n + "-" + name.getFileName());
      }
      move(place, kept);
      news.add("Moved " + name + " to " + kept + ": it was not as the last run had left it.");
    }
    move(fresh, place);
  }

  private void discard(Path file) throws IOException {
    move(file, work.resolve("old").resolve(String.valueOf(moves.size())));
  }

  private void move(Path from, Path to) throws IOException {
    Files.move(from, to);
    moves.push(new Path[] {from, to});
  }

  private synchronized void clear() {
    try {
      if (!stranded && Files.exists(work)) {
        MoreFiles.deleteRecursively(work, RecursiveDeleteOption.ALLOW_INSECURE);
      }
    } catch (IOException e) {
      System.err.println("Could not remove the temporary folder " + work + ".");
    }
  }

  private static String line(Path file) throws IOException {
    return MoreFiles.asByteSource(file).hash(Hashing.sha256()) + " " + file.getFileName();
  }

  private static String line(byte[] contents, String name) {
    return Hashing.sha256().hashBytes(contents) + " " + name;
  }

  private static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> files = Files.isDirectory(folder) ? Files.list(folder) : Stream.empty()) {
      return files.sorted().toList();
    }
  }
}
