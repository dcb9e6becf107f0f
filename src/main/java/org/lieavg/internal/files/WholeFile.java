package org.lieavg.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.MoreFiles;
import java.io.BufferedOutputStream;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Locale;
import java.util.UUID;
import org.lieavg.InputException;

/**
 * Writes a file whole or not at all: the contents stream into a neighbour, which takes the file's
 * place once they are complete. Missing folders are made. An existing file keeps its permissions,
 * and a link keeps pointing at it.
 */
public final class WholeFile {
  /** Produces a file's contents. Whatever it throws leaves the file as it was. */
  public interface Contents<T> {
    void writeTo(T out) throws IOException;
  }

  private static final int MAX_LINKS = 40;

  private WholeFile() {}

  /** The path of a file name that a user typed. */
  public static Path path(String name) {
    try {
      return Path.of(name);
    } catch (InvalidPathException e) {
      throw new InputException("'" + name + "' is not a file name: " + e.getReason() + ".", e);
    }
  }

  /** What follows the last dot of the file's name, in lower case; empty if there is no dot. */
  public static String extension(Path file) {
    return MoreFiles.getFileExtension(file).toLowerCase(Locale.ROOT);
  }

  /** Writes text as UTF-8. */
  public static void text(Path file, Contents<Writer> contents) {
    bytes(
        file,
        out -> {
          Writer writer = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
          contents.writeTo(writer);
          writer.close();
        });
  }

  public static void bytes(Path file, Contents<OutputStream> contents) {
    if (Files.isDirectory(file)) {
      throw new InputException("Cannot write " + file + ": it is a folder. Name a file in it.");
    }
    try {
      if (Files.exists(file) && !Files.isRegularFile(file)) {
        // A pipe or a device must be written to, never replaced.
        fill(file, contents);
      } else {
        replace(behindLinks(file.toAbsolutePath()), contents);
      }
    } catch (IOException e) {
      throw failure(file, e);
    } catch (UncheckedIOException e) {
      throw failure(file, e.getCause() == null ? new IOException(e) : e.getCause());
    }
  }

  private static void replace(Path file, Contents<OutputStream> contents) throws IOException {
    Path folder = file.resolveSibling(".");
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(file.getParent());
    }
    boolean exists = Files.exists(file);
    if (exists && !Files.isWritable(file)) {
      throw new AccessDeniedException(file.toString());
    }
    // Not createTempFile, whose files only their owner may read.
    Path draft = Files.createFile(folder.resolve(".lieavg-" + UUID.randomUUID() + ".part"));
    // Ctrl-C ends the JVM without running finally blocks.
    draft.toFile().deleteOnExit();
    try {
      if (exists && Files.getFileAttributeView(file, PosixFileAttributeView.class) != null) {
        Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(file));
      }
      fill(draft, contents);
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private static void fill(Path file, Contents<OutputStream> contents) throws IOException {
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file), 1 << 16)) {
      contents.writeTo(out);
    }
  }

  /** Unlike toRealPath, this follows a link to a file that does not exist yet. */
  private static Path behindLinks(Path file) throws IOException {
    Path target = file;
    for (int i = 0; Files.isSymbolicLink(target); i++) {
      if (i == MAX_LINKS) {
        throw new IOException("its links form a loop");
      }
      target = target.resolveSibling(Files.readSymbolicLink(target));
    }
    return target;
  }

  private static InputException failure(Path file, IOException e) {
    String reason = e.getMessage();
    if (e instanceof AccessDeniedException) {
      reason = "permission denied";
    } else if (e instanceof FileAlreadyExistsException clash) {
      reason = clash.getFile() + " is not a folder";
    } else if (e instanceof FileSystemException system && system.getReason() != null) {
      reason = system.getReason();
    }
    return new InputException(
        "Cannot write " + file + ": " + reason + ". Choose another name or folder.", e);
  }
}
