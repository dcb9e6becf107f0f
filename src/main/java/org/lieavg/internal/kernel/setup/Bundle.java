package org.lieavg.internal.kernel.setup;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.Resources;
import com.google.common.reflect.ClassPath;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import org.lieavg.internal.files.WholeFile;

/** The folders that the build puts in the jar: notebooks, kernel, environment and api. */
public final class Bundle {
  private static final String ROOT = "META-INF/lieavg/";

  private Bundle() {}

  /** The names of all files under a folder, with that folder in front. */
  public static List<String> list(String folder) {
    return Index.FILES.stream().filter(file -> file.startsWith(folder + "/")).toList();
  }

  public static String text(String file) {
    return new String(resource(ROOT + file), UTF_8);
  }

  /** Any resource of the jar, by its full name. */
  public static byte[] resource(String name) {
    try {
      return Resources.toByteArray(Resources.getResource(name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static void copy(String file, Path target) {
    WholeFile.bytes(target, out -> out.write(resource(ROOT + file)));
  }

  /** Lays a folder out under {@code parent}, and leaves any file already there as it is. */
  public static Path unpack(String folder, Path parent) {
    for (String file : list(folder)) {
      if (!Files.exists(parent.resolve(file), LinkOption.NOFOLLOW_LINKS)) {
        copy(file, parent.resolve(file));
      }
    }
    return parent.resolve(folder);
  }

  /** Read on first use, since it scans the class path. */
  private static final class Index {
    static final List<String> FILES = scan();

    private static List<String> scan() {
      try {
        return ClassPath.from(Bundle.class.getClassLoader()).getResources().stream()
            .map(ClassPath.ResourceInfo::getResourceName)
            .filter(name -> name.startsWith(ROOT))
            .map(name -> name.substring(ROOT.length()))
            .sorted()
            .toList();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
