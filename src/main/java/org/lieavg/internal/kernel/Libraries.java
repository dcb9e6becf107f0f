package org.lieavg.internal.kernel;

import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.lieavg.InputException;

/** The line magics, all of which find entries for the class path. */
final class Libraries {
  static final List<String> MAGICS = List.of("%classpath", "%jars", "%maven", "%mavenRepo");

  private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|(?<!\\S)//.*|(\\S+)");

  private final MavenArtifacts maven = new MavenArtifacts();

  /** Splits a magic's line at spaces outside double quotes, up to a comment. */
  static List<String> words(String line) {
    return WORD.matcher(line)
        .results()
        .filter(word -> !word.group().startsWith("//"))
        .map(word -> word.group(1) != null ? word.group(1) : word.group(2))
        .toList();
  }

  /** What a magic, given as its words, adds to the class path. */
  List<Path> find(List<String> words) throws IOException {
    String magic = words.get(0);
    List<String> arguments = words.subList(1, words.size());
    if (magic.equals("%mavenRepo")) {
      if (arguments.size() != 2) {
        throw new InputException("Write: %mavenRepo ID URL");
      }
      maven.addRepository(arguments.get(0), arguments.get(1));
      return List.of();
    } else if (arguments.isEmpty()) {
      String operand = magic.equals("%maven") ? "GROUP:ARTIFACT:VERSION" : "PATH";
      throw new InputException("Write: " + magic + " " + operand);
    } else if (magic.equals("%maven")) {
      return maven.resolve(arguments);
    }
    List<Path> entries = new ArrayList<>();
    for (String glob : arguments) {
      List<Path> found = magic.equals("%jars") ? jars(glob) : matches(glob);
      if (found.isEmpty()) {
        throw new InputException(
            "%s found nothing at '%s', looking from %s. Put a path with spaces in double quotes."
                .formatted(magic, glob, Path.of("").toAbsolutePath()));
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
    String pattern = glob.replace('\\', '/').replaceFirst("^~(?=/|$)", home());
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

  private static String home() {
    return System.getProperty("user.home").replace('\\', '/').replace("$", "\\$");
  }
}
