package org.lieavg.internal.kernel;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.Internals;
import org.lieavg.internal.kernel.shell.Assistant;
import org.lieavg.internal.kernel.shell.Session;
import org.lieavg.model.Model;

/**
 * Completes a name between quotes, from the models that the statement mentions, or else from all of
 * the notebook's. It runs none of the cell.
 */
final class ModelNames {
  /** A call, the arguments that it has so far, and the start of a name in quotes. */
  private static final Pattern IN_QUOTES =
      Pattern.compile("\\b(\\w++)\\((?:\\s*+\"[^\"\n]*+\"\\s*+,)*+\\s*+\"([^\"\n]*+)\\z");

  private static final Set<String> OF_PARAMETERS =
      Set.of("with", "parameter", "parameters", "through");
  private static final Set<String> OF_STATES =
      Set.of(
          "components",
          "portrait",
          "values",
          "max",
          "min",
          "initial",
          "equation",
          "scale",
          "budget");
  private static final Set<String> OF_BOTH = Set.of("slider", "vary");

  private ModelNames() {}

  /** Empty unless the code ends inside the quotes of a call's argument. */
  static Optional<Assistant.Completion> complete(String code, Session session) {
    String statement = code.substring(code.lastIndexOf(';') + 1);
    Matcher call = IN_QUOTES.matcher(statement);
    if (!call.find()) {
      return Optional.empty();
    }
    Map<String, Object> variables = session.values();
    List<Model> mentioned =
        models(Arrays.stream(statement.split("[^\\p{L}\\d_$\"]+")).map(variables::get));
    String typed = call.group(2);
    List<String> matches =
        (mentioned.isEmpty() ? models(variables.values().stream()) : mentioned)
            .stream()
                .flatMap(model -> names(model, call.group(1)))
                .filter(name -> name.startsWith(typed))
                .distinct()
                .toList();
    return Optional.of(new Assistant.Completion(code.length() - typed.length(), matches));
  }

  private static List<Model> models(Stream<@Nullable Object> values) {
    return values.flatMap(value -> model(value).stream()).toList();
  }

  private static Stream<String> names(Model model, String method) {
    Stream<String> parameters = model.parameters().keySet().stream();
    if (OF_BOTH.contains(method)) {
      return Stream.concat(parameters, model.states().stream());
    } else if (OF_STATES.contains(method)) {
      return Stream.concat(
          model.states().stream(), Internals.of(model).equations().outputs().keySet().stream());
    }
    return OF_PARAMETERS.contains(method) ? parameters : Stream.empty();
  }

  /** The model itself, or the one behind a result: each of those has a method {@code model}. */
  private static Optional<Model> model(@Nullable Object value) {
    if (value instanceof Model model) {
      return Optional.of(model);
    } else if (value == null || !value.getClass().getName().startsWith("org.lieavg.")) {
      return Optional.empty();
    }
    try {
      return model(value.getClass().getMethod("model").invoke(value));
    } catch (ReflectiveOperationException e) {
      return Optional.empty();
    }
  }
}
