package org.lieavg.internal.kernel;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.lieavg.support.KernelClient;

/** Runs a class's tests on each JDK, with one kernel for each, installed in a path with spaces. */
@ParameterizedClass(name = "{0}")
@MethodSource("org.lieavg.support.Tools#jdks")
abstract class KernelTestBase {
  private static final Map<Path, KernelClient> KERNELS = new HashMap<>();

  @TempDir static Path temporary;
  @Parameter Path jdk;

  /** The kernel's working folder, which is also its home. */
  Path folder;

  KernelClient kernel;

  @BeforeEach
  void startKernel() throws IOException {
    folder = Files.createDirectories(temporary.resolve("my " + jdk.toString().hashCode()));
    if (!KERNELS.containsKey(jdk)) {
      KERNELS.put(jdk, new KernelClient(folder, jdk, "-Xmx400m \"-Duser.home=" + folder + "\""));
    }
    kernel = KERNELS.get(jdk);
  }

  @AfterAll
  static void stopKernels() {
    KERNELS.values().forEach(KernelClient::close);
    KERNELS.clear();
  }
}
