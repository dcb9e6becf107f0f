package org.lieavg.internal.kernel.magic;

import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.nio.file.ProviderNotFoundException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.stream.Stream;
import org.lieavg.InputException;

/** The magics that find entries for the class path. */
public final class Libraries {
  public static final List<String> MAGICS =
      List.of(
          "%classpath",
          "%jars",
          "%maven",
          "%addMavenDependency",
          "%addMavenDependencies",
          "%mavenRepo",
          "%addMavenRepo",
          "%loadFromPOM",
          "%%loadFromPOM");

  private final MavenArtifacts maven = new MavenArtifacts();

  /** What one of {@link #MAGICS} adds to the class path. */
  public List<Path> find(MagicCall call) throws IOException {
    List<String> arguments = call.arguments();
    return switch (call.name()) {
      case "%classpath", "%jars" -> files(call.name(), some(call, "PATH"));
      case "%mavenRepo", "%addMavenRepo" -> {
        if (arguments.size() != 2) {
          throw new InputException("Write: " + call.name() + " ID URL");
        }
        maven.addRepository(arguments.get(0), arguments.get(1));
        yield List.of();
      }
      case "%loadFromPOM" -> {
        String name = some(call, "FILE [SCOPE ...]").get(0);
        Path given = Path.of(withHome(name));
        Path pom = Files.isDirectory(given) ? given.resolve("pom.xml") : given;
        if (!Files.isRegularFile(pom)) {
          throw nothingAt(call.name(), name);
        }
        yield maven.resolve(pom, folderOf(pom), arguments.subList(1, arguments.size()));
      }
      case "%%loadFromPOM" -> fromPieces(call);
      default -> maven.resolve(some(call, "GROUP:ARTIFACT:VERSION"));
    };
  }

  static InputException nothingAt(String magic, String path) {
    return new InputException(
        "%s found nothing at '%s', looking from %s. Put a path with spaces in double quotes."
            .formatted(magic, path, Path.of("").toAbsolutePath()));
  }

  /** A path with forward slashes, and with the user's home in place of a leading tilde. */
  static String withHome(String path) {
    String home = System.getProperty("user.home").replace('\\', '/');
    return path.replace('\\', '/').replaceFirst("^~(?=/|$)", Matcher.quoteReplacement(home));
  }

  /** One entry that is neither a folder nor a jar would make the compiler fail on every cell. */
  static boolean isReadable(Path entry) {
    try {
      if (!Files.isDirectory(entry)) {
        // As the compiler opens it, which is stricter than ZipFile.
        FileSystems.newFileSystem(entry).close();
      }
      return true;
    } catch (IOException | ProviderNotFoundException e) {
      return false;
    }
  }

  private static List<String> some(MagicCall call, String operand) {
    if (call.arguments().isEmpty()) {
      throw new InputException("Write: " + call.name() + " " + operand);
    }
    return call.arguments();
  }

  private static Path folderOf(Path file) {
    return file.toAbsolutePath().resolveSibling("");
  }

  private List<Path> fromPieces(MagicCall call) throws IOException {
    // Blank lines in front, so that a message's line number is the cell's.
    String text = PomText.complete("\n".repeat(call.head().line() - 1) + call.body().text());
    Path pom = Files.createTempFile("lieavg", ".pom");
    try {
      Files.writeString(pom, text);
      return maven.resolve(pom, Path.of("").toAbsolutePath(), call.arguments());
    } finally {
      Files.delete(pom);
    }
  }

  private static List<Path> files(String magic, List<String> globs) throws IOException {
    List<Path> entries = new ArrayList<>();
    for (String glob : globs) {
      List<Path> found = magic.equals("%jars") ? jars(glob) : matches(glob);
      if (found.isEmpty()) {
        throw nothingAt(magic, glob);
      }
      for (Path entry : found) {
        if (!isReadable(entry)) {
          throw new InputException(
              entry
                  + " is not a readable jar, so nothing was added. Delete it, or name only the others.");
        }
      }
      entries.addAll(found);
    }
    return entries;
  }

  /** The jars that match, and those in any folder that matches. */
  private static List<Path> jars(String glob) throws IOException {
    List<Path> jars = new ArrayList<>();
    for (Path match : matches(glob)) {
      try (Stream<Path> files = Files.walk(match, 1, FileVisitOption.FOLLOW_LINKS)) {
        files.filter(file -> file.toString().endsWith(".jar")).sorted().forEach(jars::add);
      }
    }
    return jars;
  }

  private static List<Path> matches(String glob) throws IOException {
    String pattern = withHome(glob);
    String literal = pattern.split("[*?]", -1)[0];
    if (literal.equals(pattern)) {
      return Files.exists(Path.of(pattern)) ? List.of(Path.of(pattern)) : List.of();
    }
    String folder = literal.substring(0, literal.lastIndexOf('/') + 1);
    String wild = pattern.substring(folder.length());
    Path base = Path.of(folder).toAbsolutePath().normalize();
    if (!Files.isDirectory(base)) {
      return List.of();
    }
    PathMatcher matcher = FileSystems.getDefault().getPathMatcher("glob:" + wild);
    int depth = wild.contains("**") ? Integer.MAX_VALUE : wild.split("/").length;
    try (Stream<Path> files = Files.walk(base, depth, FileVisitOption.FOLLOW_LINKS)) {
      return files.skip(1).filter(file -> matcher.matches(base.relativize(file))).sorted().toList();
    }
  }
}
