package org.lieavg.internal.kernel.magic;

import com.google.common.base.Throwables;
import eu.maveniverse.maven.mima.context.Context;
import eu.maveniverse.maven.mima.context.ContextOverrides;
import eu.maveniverse.maven.mima.runtime.standalonestatic.StandaloneStaticRuntime;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.eclipse.aether.DefaultRepositorySystemSession;
import org.eclipse.aether.RepositorySystem;
import org.eclipse.aether.artifact.DefaultArtifact;
import org.eclipse.aether.collection.CollectRequest;
import org.eclipse.aether.graph.Dependency;
import org.eclipse.aether.repository.RemoteRepository;
import org.eclipse.aether.resolution.ArtifactDescriptorException;
import org.eclipse.aether.resolution.ArtifactDescriptorRequest;
import org.eclipse.aether.resolution.ArtifactDescriptorResult;
import org.eclipse.aether.resolution.ArtifactResult;
import org.eclipse.aether.resolution.DependencyRequest;
import org.eclipse.aether.resolution.DependencyResolutionException;
import org.eclipse.aether.transfer.AbstractTransferListener;
import org.eclipse.aether.transfer.ChecksumFailureException;
import org.eclipse.aether.transfer.TransferCancelledException;
import org.eclipse.aether.transfer.TransferEvent;
import org.eclipse.aether.util.artifact.JavaScopes;
import org.eclipse.aether.util.filter.DependencyFilterUtils;
import org.eclipse.aether.util.repository.SimpleArtifactDescriptorPolicy;
import org.lieavg.InputException;

/** Maven's own resolver, with the mirrors, proxies and repositories of the user's settings.xml. */
final class MavenArtifacts {
  private static final List<String> USUAL_SCOPES =
      List.of("compile", "runtime", "system", "import");
  private static final List<String> OTHER_SCOPES = List.of("provided", "test");

  private final Map<String, RemoteRepository> repositories = new LinkedHashMap<>();

  void addRepository(String id, String url) {
    repositories.put(id, new RemoteRepository.Builder(id, "default", url).build());
  }

  /** The jars of these artifacts and of all that they need to run. */
  List<Path> resolve(List<String> coordinates) {
    var request = new CollectRequest();
    for (String artifact : coordinates) {
      try {
        request.addDependency(new Dependency(new DefaultArtifact(artifact), JavaScopes.RUNTIME));
      } catch (IllegalArgumentException e) {
        throw new InputException("'" + artifact + "' should be GROUP:ARTIFACT:VERSION.", e);
      }
    }
    try (Context maven = context()) {
      return jars(maven, request.setRepositories(maven.remoteRepositories()));
    }
  }

  /**
   * The jars of a POM's dependencies, as Maven reads it: with its parents, properties and managed
   * versions.
   *
   * @param folder the POM's {@code basedir}
   * @param scopes those to take; if none, those needed at run time
   */
  List<Path> resolve(Path pom, Path folder, List<String> scopes) throws IOException {
    for (String scope : scopes) {
      if (!USUAL_SCOPES.contains(scope) && !OTHER_SCOPES.contains(scope)) {
        throw new InputException(
            "'" + scope + "' is not a scope. Name compile, runtime, system, provided or test.");
      }
    }
    try (Context maven = context()) {
      var session = new DefaultRepositorySystemSession(maven.repositorySystemSession());
      session.setWorkspaceReader(new LocalPoms(pom));
      session.setArtifactDescriptorPolicy(new SimpleArtifactDescriptorPolicy(false, false));
      session.setSystemProperty("basedir", folder.toString());
      session.setSystemProperty("project.basedir", folder.toString());
      RepositorySystem system = maven.repositorySystem();
      ArtifactDescriptorResult project =
          system.readArtifactDescriptor(
              session,
              new ArtifactDescriptorRequest(LocalPoms.ROOT, maven.remoteRepositories(), null));
      List<String> wanted = scopes.isEmpty() ? USUAL_SCOPES : scopes;
      var request = new CollectRequest().setManagedDependencies(project.getManagedDependencies());
      project.getDependencies().stream()
          .filter(dependency -> wanted.contains(dependency.getScope()))
          .map(dependency -> dependency.setScope(JavaScopes.RUNTIME).setOptional(false))
          .forEach(request::addDependency);
      List<RemoteRepository> sources = new ArrayList<>(project.getRepositories());
      sources.addAll(maven.remoteRepositories());
      // This applies the user's mirrors and proxies to the POM's own repositories.
      return jars(
          maven, request.setRepositories(system.newResolutionRepositories(session, sources)));
    } catch (ArtifactDescriptorException e) {
      String reason = String.valueOf(Objects.requireNonNullElse(e.getCause(), e).getMessage());
      throw new InputException("Maven cannot use this POM: " + reason.strip(), e);
    }
  }

  private Context context() {
    List<RemoteRepository> sources = new ArrayList<>(repositories.values());
    sources.add(ContextOverrides.CENTRAL);
    ContextOverrides settings =
        ContextOverrides.create()
            .withUserSettings(true)
            .transferListener(new ChecksumGuard())
            .repositories(sources)
            .addRepositoriesOp(ContextOverrides.AddRepositoriesOp.APPEND)
            .build();
    return new StandaloneStaticRuntime().create(settings);
  }

  private static List<Path> jars(Context maven, CollectRequest request) {
    var runtime =
        new DependencyRequest(request, DependencyFilterUtils.classpathFilter(JavaScopes.RUNTIME));
    try {
      return maven
          .repositorySystem()
          .resolveDependencies(maven.repositorySystemSession(), runtime)
          .getArtifactResults()
          .stream()
          .filter(result -> !result.getArtifact().getExtension().equals("pom"))
          .map(MavenArtifacts::readable)
          .toList();
    } catch (DependencyResolutionException e) {
      String cause = String.valueOf(Throwables.getRootCause(e).getMessage());
      String message = String.valueOf(e.getMessage());
      throw new InputException(
          (message.contains(cause) ? message : message + ": " + cause)
              + "\nCheck the coordinates, the network and ~/.m2/settings.xml.",
          e);
    }
  }

  private static Path readable(ArtifactResult result) {
    Path jar = result.getArtifact().getFile().toPath();
    if (Libraries.isReadable(jar)) {
      return jar;
    }
    // A download can be had again, unlike what the user has installed or named by its path.
    boolean deleted = result.getRepository() instanceof RemoteRepository && jar.toFile().delete();
    throw new InputException(
        "%s is not a readable jar, so nothing was added. %s"
            .formatted(
                result.getArtifact(),
                deleted ? "The download is deleted: try again." : "Replace " + jar + "."));
  }

  /** Refuses a wrong checksum. Maven's strict policy would also refuse a repository without any. */
  private static final class ChecksumGuard extends AbstractTransferListener {
    @Override
    public void transferCorrupted(TransferEvent event) throws TransferCancelledException {
      if (event.getException() instanceof ChecksumFailureException e && e.isRetryWorthy()) {
        throw new TransferCancelledException(
            event.getResource().getResourceName() + " has a wrong checksum, and is refused");
      }
    }
  }
}
