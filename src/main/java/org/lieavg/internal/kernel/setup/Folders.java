package org.lieavg.internal.kernel.setup;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;

/** Where each operating system keeps things. */
public final class Folders {
  static final boolean WINDOWS = System.getProperty("os.name").startsWith("Windows");
  private static final boolean MAC = System.getProperty("os.name").startsWith("Mac");

  private Folders() {}

  /** Jupyter's data folder for this user. */
  public static Path jupyterData() {
    Path usual;
    if (WINDOWS) {
      usual = setting("APPDATA").orElse(home().resolve(".jupyter")).resolve("jupyter");
    } else if (MAC) {
      usual = home().resolve("Library/Jupyter");
    } else {
      usual = setting("XDG_DATA_HOME").orElse(home().resolve(".local/share")).resolve("jupyter");
    }
    return setting("JUPYTER_DATA_DIR").orElse(usual);
  }

  static Path cache() {
    return setting(WINDOWS ? "LOCALAPPDATA" : "XDG_CACHE_HOME")
        .orElse(home().resolve(".cache"))
        .resolve("lieavg");
  }

  static Optional<Path> onPath(String program) {
    return Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
        .filter(folder -> !folder.isBlank())
        .map(folder -> new File(folder, WINDOWS ? program + ".exe" : program))
        .filter(File::isFile)
        .map(file -> file.toPath().toAbsolutePath())
        .filter(Files::isExecutable)
        .findFirst();
  }

  // Python believes HOME, and Java the password file.
  private static Path home() {
    return setting(WINDOWS ? "USERPROFILE" : "HOME")
        .orElse(Path.of(System.getProperty("user.home")));
  }

  private static Optional<Path> setting(String name) {
    return Optional.ofNullable(System.getenv(name)).filter(v -> !v.isBlank()).map(Path::of);
  }
}
