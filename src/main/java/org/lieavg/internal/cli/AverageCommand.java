package org.lieavg.internal.cli;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.averaging.AveragedSystem;
import org.lieavg.averaging.Formulas;
import org.lieavg.internal.Internals;
import org.lieavg.internal.io.WholeFile;
import org.lieavg.internal.model.Definition;
import org.lieavg.io.Export;
import org.lieavg.model.Model;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code lieavg average}: the averaged system as formulas, or its values at a point. */
@Command(
    name = "average",
    description = "Print the averaged system, or its values at a point.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footerHeading = "%nExamples:%n",
    footer = {
      "  lieavg average kapitza.ode --order 3 --symbolic --format latex",
      "  lieavg average chemistry.ode --order 4 --format ode --output slow.ode",
      "  lieavg average chemistry.ode --order 4 --at 1.2,0.7 --time 0.37 --format json"
    })
final class AverageCommand implements Callable<Integer> {
  private enum Format {
    TEXT,
    LATEX,
    ODE,
    JAVA,
    PYTHON,
    JSON
  }

  @Spec private CommandSpec spec = CommandSpec.create();

  @Option(
      names = "--order",
      paramLabel = "N",
      required = true,
      description = "The order of averaging.")
  private int order;

  @Option(
      names = "--correctors",
      paramLabel = "M",
      description = "The number of terms in the pullback and its inverse; by default N.")
  private @Nullable Integer correctors;

  @Option(names = "--symbolic", description = "Keep the parameters as symbols.")
  private boolean symbolic;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "text (the default), latex, ode, java or python; json with --at.")
  private @Nullable Format format;

  @Option(
      names = "--at",
      paramLabel = "X1,X2",
      description = "Evaluate at this point, a value for each state.")
  private @Nullable String at;

  @Option(names = "--time", paramLabel = "T", description = "The time of that point; by default 0.")
  private @Nullable String time;

  @Option(
      names = "--output",
      paramLabel = "FILE",
      description = "Write to a file, whole or not at all.")
  private @Nullable Path output;

  @Mixin private ModelOptions options = new ModelOptions();

  @Override
  public Integer call() throws IOException {
    if (at == null && (format == Format.JSON || time != null)) {
      throw new InputException("--format json and --time need a point. Add --at X1,X2.");
    } else if (at != null && (symbolic || (format != null && format != Format.JSON))) {
      throw new InputException("--at prints numbers, as JSON. For formulas, leave it out.");
    }
    Model model = options.model();
    options.protectFrom(output);
    Set<String> warnings = new LinkedHashSet<>(Internals.of(model).warnings());
    String text = at == null ? formulas(model, warnings) : values(model, at);
    if (output == null) {
      spec.commandLine().getOut().print(text);
    } else {
      WholeFile.text(output, out -> out.write(text));
    }
    warnings.forEach(w -> spec.commandLine().getErr().println("Warning: " + w));
    return 0;
  }

  private String formulas(Model model, Set<String> warnings) {
    Formulas general = options.averaging(model, order, correctors).formulas();
    Formulas formulas = symbolic ? general : general.symbolic().decimal();
    String text =
        switch (format == null ? Format.TEXT : format) {
          case LATEX -> Export.latex(formulas);
          case ODE -> Export.ode(formulas);
          case JAVA -> Export.java(formulas);
          case PYTHON -> Export.python(formulas);
          default -> Export.text(formulas);
        };
    warnings.addAll(formulas.warnings());
    return text;
  }

  private String values(Model model, String at) throws JsonProcessingException {
    double[] x = Definition.point("--at", ModelOptions.point("--at", at), model.states());
    double t = time == null ? 0 : ModelOptions.number("--time", time);
    AveragedSystem system = options.averaging(model, order, correctors).build();
    // Slow time written in t is one more state of the averaged system, and not one of the file's.
    double[] z = Arrays.copyOf(x, system.states().size());
    Arrays.fill(z, x.length, z.length, t);
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("states", model.states());
    json.put("period", model.period());
    json.put(
        "terms",
        IntStream.rangeClosed(1, order)
            .mapToObj(k -> Arrays.copyOf(system.term(k, z), x.length))
            .toList());
    json.put("averaged", Arrays.copyOf(system.rates(z), x.length));
    json.put("pullback", system.pullback(t, z));
    json.put("inverse", Arrays.copyOf(system.inverse(t, x), x.length));
    return new ObjectMapper().writeValueAsString(json) + "\n";
  }
}
