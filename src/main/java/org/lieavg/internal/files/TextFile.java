package org.lieavg.internal.files;

import com.google.common.io.CharStreams;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.mozilla.universalchardet.UniversalDetector;

/** Reads a text file as editors and spreadsheets save it. All input files are decoded here. */
public final class TextFile {
  /** Makes something of a file's bytes. The stream supports marks. */
  public interface Reading<T> {
    T from(InputStream in) throws IOException;
  }

  private static final int MEGABYTE = 1 << 20;

  /**
   * The encoding is told from so many bytes; all of a long file would take longer than reading it.
   */
  private static final int HEAD = 1 << 16;

  private static final ThreadLocal<@Nullable Consumer<Path>> LISTENER = new ThreadLocal<>();

  private TextFile() {}

  /** Runs a reader, and tells of each file that it opens on this thread. */
  public static <T> T listing(Consumer<Path> opened, Supplier<T> reader) {
    LISTENER.set(opened);
    try {
      return reader.get();
    } finally {
      LISTENER.remove();
    }
  }

  /** The file's lines, whatever its encoding and line ends. */
  public static List<String> lines(Path path, int maxMegabytes) {
    return read(path, maxMegabytes, in -> lines(CharStreams.toString(text(path, in))));
  }

  public static List<String> lines(String text) {
    return text.lines().map(TextFile::plain).toList();
  }

  /** A line without byte-order marks, DOS's end-of-file mark or Markdown's fences. */
  public static String plain(String line) {
    boolean marked = line.indexOf('\uFEFF') >= 0 || line.indexOf('\u001A') >= 0;
    String plain = marked ? line.replaceAll("[\uFEFF\u001A]", "") : line;
    return plain.startsWith("```") ? "" : plain;
  }

  /** How messages name a file. */
  public static String name(Path path) {
    Path name = path.getFileName();
    return String.valueOf(name == null ? path : name);
  }

  /** Opens a file or a pipe for one reading, and turns its failures into messages. */
  public static <T> T read(Path path, int maxMegabytes, Reading<T> reading) {
    if (Files.isDirectory(path)) {
      throw new InputException(path + " is a folder. Name a file in it.");
    }
    Consumer<Path> listener = LISTENER.get();
    if (listener != null) {
      listener.accept(path);
    }
    try (InputStream in = Files.newInputStream(path)) {
      var limited = new LimitedStream(path, in, maxMegabytes);
      limited.require(Files.size(path));
      return reading.from(new BufferedInputStream(limited, HEAD));
    } catch (NoSuchFileException e) {
      throw new InputException(
          "There is no file "
              + path
              + (path.isAbsolute() ? "." : " (looked for " + path.toAbsolutePath() + ")."),
          e);
    } catch (AccessDeniedException e) {
      throw new InputException("Cannot read " + path + ": permission denied.", e);
    } catch (IOException | UncheckedIOException e) {
      throw new InputException("Cannot read " + path + ": " + e.getMessage(), e);
    }
  }

  public static boolean isZip(InputStream in) throws IOException {
    return startsWith(head(in), 'P', 'K', 3, 4);
  }

  /** The characters of a stream that {@link #read} opened. */
  public static Reader text(Path path, InputStream in) throws IOException {
    byte[] head = head(in);
    if (isZip(in) || startsWith(head, 0x1F, 0x8B) || startsWith(head, 0xD0, 0xCF, 0x11, 0xE0)) {
      throw new InputException(
          path + " is a workbook, a document or an archive. Save it as CSV or plain text.");
    }
    String found = UniversalDetector.detectCharset(new ByteArrayInputStream(head));
    // What begins as ASCII may go on as UTF-8.
    Charset charset =
        Charset.forName(
            found == null || !Charset.isSupported(found)
                ? "windows-1252"
                : found.replace("US-ASCII", "UTF-8"));
    if (new String(head, charset).indexOf(0) >= 0) {
      throw new InputException(
          path
              + " has zero bytes in it, so it is no text, or UTF-16 without a byte-order mark. Save it"
              + " as CSV or plain text, in UTF-8.");
    }
    return new InputStreamReader(in, charset);
  }

  private static byte[] head(InputStream in) throws IOException {
    in.mark(HEAD);
    byte[] head = in.readNBytes(HEAD);
    in.reset();
    return head;
  }

  private static boolean startsWith(byte[] bytes, int... prefix) {
    for (int i = 0; i < prefix.length; i++) {
      if (i >= bytes.length || bytes[i] != (byte) prefix[i]) {
        return false;
      }
    }
    return true;
  }

  /** Refuses to go past the limit, since a pipe does not tell its size. */
  private static final class LimitedStream extends InputStream {
    private final Path path;
    private final InputStream in;
    private final int maxMegabytes;
    private long count;

    LimitedStream(Path path, InputStream in, int maxMegabytes) {
      this.path = path;
      this.in = in;
      this.maxMegabytes = maxMegabytes;
    }

    void require(long size) {
      if (size > (long) maxMegabytes * MEGABYTE) {
        throw new InputException(
            path + " is larger than the limit of " + maxMegabytes + " MB. Is it the right file?");
      }
    }

    @Override
    public int read() throws IOException {
      require(++count);
      return in.read();
    }

    @Override
    public int read(byte[] bytes, int from, int length) throws IOException {
      int read = in.read(bytes, from, length);
      count += Math.max(0, read);
      require(count);
      return read;
    }
  }
}
