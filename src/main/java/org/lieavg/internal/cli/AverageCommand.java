package org.lieavg.internal.cli;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.lieavg.InputException;
import org.lieavg.averaging.AveragedSystem;
import org.lieavg.averaging.Averaging;
import org.lieavg.averaging.Formulas;
import org.lieavg.internal.Internals;
import org.lieavg.internal.files.WholeFile;
import org.lieavg.internal.model.Definition;
import org.lieavg.internal.model.Entry.Kind;
import org.lieavg.internal.model.MeasuredForcings;
import org.lieavg.io.Export;
import org.lieavg.model.Model;

/** {@code lieavg average}: the averaged system as formulas, or its values at a point. */
final class AverageCommand extends Command {
  private static final List<String> FORMATS =
      List.of("text", "latex", "ode", "java", "python", "json");

  private final Option order = option("--order", "N", "The order of averaging.");
  private final Option through =
      option(
          "--through",
          "NAME=POWER",
          "In place of --order: the formulas complete through this power of a parameter.");
  private final Option correctors =
      option(
          "--correctors",
          "M",
          "The number of terms in the pullback and its inverse; by default N.");
  private final Option symbolic = flag("--symbolic", "Keep the parameters as symbols.");
  private final Option format =
      option(
          "--format", "FORMAT", "text (the default), latex, ode, java or python; json with --at.");
  private final Option at =
      option("--at", "X1,X2", "Evaluate at this point, a value for each state.");
  private final Option time = option("--time", "T", "The time of that point; by default 0.");
  private final Option output = option("--output", "FILE", "Write to a file, whole or not at all.");
  private final ModelOptions source = new ModelOptions(this);

  AverageCommand() {
    super(
        "average",
        "Print the averaged system, or its values at a point.",
        "lieavg average kapitza.ode --order 3 --symbolic --format latex",
        "lieavg average paul.ode --through q=4",
        "lieavg average chemistry.ode --order 4 --format ode --output slow.ode",
        "lieavg average chemistry.ode --order 4 --at 1.2,0.7 --time 0.37 --format json");
  }

  @Override
  int run(PrintWriter out, PrintWriter err) throws IOException {
    boolean json = format.choice(FORMATS).equals("json");
    if (order.given() == through.given()) {
      throw new InputException(
          order.given()
              ? "--through finds the order. Leave out --order or --through."
              : "Missing --order N. Give an order, or a power with --through NAME=POWER.");
    } else if (!at.given() && (json || time.given())) {
      throw new InputException("--format json and --time need a point. Add --at X1,X2.");
    } else if (at.given() && (symbolic.on() || format.given() && !json)) {
      throw new InputException("--at prints numbers, as JSON. For formulas, leave it out.");
    }
    Model model = source.model(err);
    Path output = this.output.path();
    source.protectFrom(output);
    Set<String> warnings = new LinkedHashSet<>(Internals.of(model).warnings());
    String text = at.given() ? values(model, warnings) : formulas(model, warnings);
    if (output == null) {
      out.print(text);
    } else {
      WholeFile.text(output, file -> file.write(text));
    }
    warnings.forEach(w -> err.println("Warning: " + w));
    return 0;
  }

  private Averaging averaging(Model model) {
    Averaging averaging =
        source.averaging(model, order.given() ? order.wholeNumber() : 1, correctors.integer());
    return order.given() ? averaging : averaging.through(small(model), power().number());
  }

  private Assignment power() {
    return Assignment.of("--through", through.text());
  }

  private String small(Model model) {
    return power().target(Internals.of(model).draft().entries(Kind.PARAMETER), "parameter").name();
  }

  private String formulas(Model model, Set<String> warnings) {
    Formulas formulas = averaging(model).formulas();
    if (!symbolic.on()) {
      formulas = order.given() ? formulas.symbolic().decimal() : formulas.symbolic(small(model));
    }
    String text =
        switch (format.choice(FORMATS)) {
          case "latex" -> Export.latex(formulas);
          case "ode" -> Export.ode(formulas);
          case "java" -> Export.java(formulas);
          case "python" -> Export.python(formulas);
          default -> Export.text(formulas);
        };
    warnings.addAll(formulas.warnings());
    return text;
  }

  private String values(Model model, Set<String> warnings) throws JsonProcessingException {
    double[] x = Definition.point("--at", at.point(), model.states());
    double t = time.given() ? time.number() : 0;
    MeasuredForcings.requireCover(Internals.of(model), t, t);
    AveragedSystem system = averaging(model).build();
    warnings.addAll(Internals.of(system).slowAngles());
    // Slow time written in t is one more state of the averaged system, and not one of the file's.
    double[] z = Arrays.copyOf(x, system.states().size());
    Arrays.fill(z, x.length, z.length, t);
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("states", model.states());
    json.put("period", Internals.of(system).hasTones() ? null : model.period());
    json.put(
        "terms",
        IntStream.rangeClosed(1, system.order())
            .mapToObj(k -> Arrays.copyOf(system.term(k, z), x.length))
            .toList());
    json.put("averaged", Arrays.copyOf(system.rates(z), x.length));
    json.put("pullback", system.pullback(t, z));
    json.put("inverse", Arrays.copyOf(system.inverse(t, x), x.length));
    return new ObjectMapper().writeValueAsString(json) + "\n";
  }
}
