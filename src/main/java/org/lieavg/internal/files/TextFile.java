package org.lieavg.internal.files;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;

/** Reads a text file as editors and spreadsheets save it. All input files are decoded here. */
public final class TextFile {
  private static final int MEGABYTE = 1 << 20;
  private static final Charset WINDOWS = Charset.forName("windows-1252");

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
    return lines(path, bytes(path, maxMegabytes));
  }

  public static List<String> lines(Path path, byte[] bytes) {
    if (isZip(bytes)
        || startsWith(bytes, 0x1F, 0x8B)
        || startsWith(bytes, 0xD0, 0xCF, 0x11, 0xE0)) {
      throw new InputException(
          path + " is a workbook, a document or an archive. Save it as CSV or plain text.");
    }
    String text = decode(bytes);
    if (text.indexOf(0) >= 0) {
      throw new InputException(
          path + " is not a text file: it has zero bytes in it. Save it as CSV or plain text.");
    }
    return lines(text);
  }

  /** The lines of a text, without byte-order marks, DOS's end-of-file mark or Markdown's fences. */
  public static List<String> lines(String text) {
    return text.replace("\uFEFF", "")
        .replace("\u001A", "")
        .lines()
        .map(line -> line.startsWith("```") ? "" : line)
        .toList();
  }

  /** How messages name a file. */
  public static String name(Path path) {
    Path name = path.getFileName();
    return String.valueOf(name == null ? path : name);
  }

  public static boolean isZip(byte[] bytes) {
    return startsWith(bytes, 'P', 'K', 3, 4);
  }

  public static byte[] bytes(Path path, int maxMegabytes) {
    if (Files.isDirectory(path)) {
      throw new InputException(path + " is a folder. Name a file in it.");
    }
    Consumer<Path> listener = LISTENER.get();
    if (listener != null) {
      listener.accept(path);
    }
    try (InputStream in = Files.newInputStream(path)) {
      byte[] bytes = in.readNBytes(maxMegabytes * MEGABYTE + 1);
      if (bytes.length > maxMegabytes * MEGABYTE) {
        throw new InputException(
            path + " is larger than the limit of " + maxMegabytes + " MB. Is it the right file?");
      }
      return bytes;
    } catch (NoSuchFileException e) {
      throw new InputException(
          "There is no file "
              + path
              + (path.isAbsolute() ? "." : " (looked for " + path.toAbsolutePath() + ")."),
          e);
    } catch (AccessDeniedException e) {
      throw new InputException("Cannot read " + path + ": permission denied.", e);
    } catch (IOException e) {
      throw new InputException("Cannot read " + path + ": " + e.getMessage(), e);
    }
  }

  private static String decode(byte[] bytes) {
    if (startsWith(bytes, 0xFF, 0xFE, 0, 0) || startsWith(bytes, 0, 0, 0xFE, 0xFF)) {
      return new String(bytes, Charset.forName("UTF-32"));
    }
    if (startsWith(bytes, 0xFF, 0xFE) || startsWith(bytes, 0xFE, 0xFF)) {
      return new String(bytes, StandardCharsets.UTF_16);
    }
    // UTF-16 without a mark shows by the zero in every other byte of digits and Latin letters.
    int[] zeros = new int[2];
    for (int i = 0; i < bytes.length; i++) {
      zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
    }
    if (Math.abs(zeros[0] - zeros[1]) > bytes.length / 4) {
      return new String(
          bytes, zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE);
    }
    if (startsWith(bytes, 0xEF, 0xBB, 0xBF)) {
      return new String(bytes, StandardCharsets.UTF_8);
    }
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      // A wrong guess at the code page can garble a heading or a comment, but never a number.
      return new String(bytes, WINDOWS);
    }
  }

  private static boolean startsWith(byte[] bytes, int... prefix) {
    for (int i = 0; i < prefix.length; i++) {
      if (i >= bytes.length || bytes[i] != (byte) prefix[i]) {
        return false;
      }
    }
    return true;
  }
}
