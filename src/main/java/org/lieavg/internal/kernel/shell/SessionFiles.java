package org.lieavg.internal.kernel.shell;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.Map;
import java.util.Set;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;

/** JShell's class path together with the classes of its snippets, for a second compiler. */
final class SessionFiles extends ForwardingJavaFileManager<JavaFileManager> {
  private final Map<String, byte[]> snippets;

  SessionFiles(JavaFileManager classPath, Map<String, byte[]> snippets) {
    super(classPath);
    this.snippets = snippets;
  }

  @Override
  public Iterable<JavaFileObject> list(
      Location location, String name, Set<JavaFileObject.Kind> kinds, boolean recurse)
      throws IOException {
    return name.equals("REPL")
        ? snippets.entrySet().stream()
            .<JavaFileObject>map(entry -> new Compiled(entry.getKey(), entry.getValue()))
            .toList()
        : super.list(location, name, kinds, recurse);
  }

  @Override
  public String inferBinaryName(Location location, JavaFileObject file) {
    return file instanceof Compiled own ? own.className : super.inferBinaryName(location, file);
  }

  private static final class Compiled extends SimpleJavaFileObject {
    private final String className;
    private final byte[] bytes;

    Compiled(String className, byte[] bytes) {
      super(URI.create("snippet:/" + className.hashCode() + ".class"), Kind.CLASS);
      this.className = className;
      this.bytes = bytes;
    }

    @Override
    public InputStream openInputStream() {
      return new ByteArrayInputStream(bytes);
    }
  }
}
