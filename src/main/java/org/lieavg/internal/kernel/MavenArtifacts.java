package org.lieavg.internal.kernel;

import com.google.common.base.Throwables;
import eu.maveniverse.maven.mima.context.Context;
import eu.maveniverse.maven.mima.context.ContextOverrides;
import eu.maveniverse.maven.mima.runtime.standalonestatic.StandaloneStaticRuntime;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.aether.artifact.DefaultArtifact;
import org.eclipse.aether.collection.CollectRequest;
import org.eclipse.aether.graph.Dependency;
import org.eclipse.aether.repository.RemoteRepository;
import org.eclipse.aether.resolution.DependencyRequest;
import org.eclipse.aether.resolution.DependencyResolutionException;
import org.eclipse.aether.util.artifact.JavaScopes;
import org.eclipse.aether.util.filter.DependencyFilterUtils;
import org.lieavg.InputException;

/** Maven's own resolver, with the mirrors, proxies and repositories of the user's settings.xml. */
final class MavenArtifacts {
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
    List<RemoteRepository> sources = new ArrayList<>(repositories.values());
    sources.add(ContextOverrides.CENTRAL);
    ContextOverrides settings =
        ContextOverrides.create()
            .withUserSettings(true)
            .repositories(sources)
            .addRepositoriesOp(ContextOverrides.AddRepositoriesOp.APPEND)
            .build();
    try (Context maven = new StandaloneStaticRuntime().create(settings)) {
      request.setRepositories(maven.remoteRepositories());
      var runtime =
          new DependencyRequest(request, DependencyFilterUtils.classpathFilter(JavaScopes.RUNTIME));
      return maven
          .repositorySystem()
          .resolveDependencies(maven.repositorySystemSession(), runtime)
          .getArtifactResults()
          .stream()
          .map(result -> result.getArtifact().getFile().toPath())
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
}
