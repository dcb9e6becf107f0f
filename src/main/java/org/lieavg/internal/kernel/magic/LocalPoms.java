package org.lieavg.internal.kernel.magic;

import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.maven.model.Model;
import org.apache.maven.model.Parent;
import org.apache.maven.model.io.xpp3.MavenXpp3Reader;
import org.codehaus.plexus.util.xml.pull.XmlPullParserException;
import org.eclipse.aether.artifact.Artifact;
import org.eclipse.aether.artifact.DefaultArtifact;
import org.eclipse.aether.repository.WorkspaceReader;
import org.eclipse.aether.repository.WorkspaceRepository;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;

/**
 * Shows the resolver a POM file, and its parents in the folders above, as if they were published.
 */
final class LocalPoms implements WorkspaceReader {
  /** The name under which the resolver finds the file. */
  static final Artifact ROOT = new DefaultArtifact("notebook:pom:pom:0");

  private final WorkspaceRepository repository = new WorkspaceRepository();
  private final Map<String, File> files = new HashMap<>();

  LocalPoms(Path pom) throws IOException {
    files.put(ROOT.getGroupId() + ":" + ROOT.getArtifactId(), pom.toFile());
    Path child = pom.toAbsolutePath();
    Parent parent = read(child).getParent();
    while (parent != null && !parent.getRelativePath().isEmpty()) {
      Path beside = child.resolveSibling(parent.getRelativePath()).normalize();
      child = Files.isDirectory(beside) ? beside.resolve("pom.xml") : beside;
      String key = parent.getGroupId() + ":" + parent.getArtifactId();
      if (!Files.isRegularFile(child)
          || !String.valueOf(read(child).getArtifactId()).equals(parent.getArtifactId())
          || files.putIfAbsent(key, child.toFile()) != null) {
        break;
      }
      parent = read(child).getParent();
    }
  }

  private static Model read(Path pom) throws IOException {
    try (InputStream in = Files.newInputStream(pom)) {
      return new MavenXpp3Reader().read(in);
    } catch (XmlPullParserException | EOFException e) {
      throw new InputException("This is not a POM that Maven reads: " + e.getMessage(), e);
    }
  }

  @Override
  public WorkspaceRepository getRepository() {
    return repository;
  }

  @Override
  public @Nullable File findArtifact(Artifact artifact) {
    return artifact.getExtension().equals("pom")
        ? files.get(artifact.getGroupId() + ":" + artifact.getArtifactId())
        : null;
  }

  @Override
  public List<String> findVersions(Artifact artifact) {
    return List.of();
  }
}
