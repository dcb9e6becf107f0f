package org.lieavg.internal.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.averaging.Averaging;
import org.lieavg.averaging.Gauge;
import org.lieavg.internal.Internals;
import org.lieavg.internal.Names;
import org.lieavg.internal.files.TextFile;
import org.lieavg.internal.files.WholeFile;
import org.lieavg.internal.files.kpp.KppReader;
import org.lieavg.internal.files.xpp.OdeReader;
import org.lieavg.internal.model.Draft;
import org.lieavg.internal.model.Entry;
import org.lieavg.internal.model.Entry.Kind;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Expr.Op;
import org.lieavg.internal.symbolic.expression.Exprs;
import org.lieavg.model.Model;

/** MODEL and the options that go with it, for every command that takes a model. */
final class ModelOptions {
  private final Option file;
  private final Option period;
  private final Option settings;
  private final ForcingOptions forcing;
  private final Option gauge;

  /** The model file, and those that it includes. */
  private final List<Path> opened = new ArrayList<>();

  ModelOptions(Command command) {
    file = command.operand("MODEL", "An XPPAUT .ode file, or a KPP .def or .kpp file.").required();
    period =
        command.option(
            "--period",
            "T",
            "The period to average over, such as 1 or 2*pi/w. By default the formulas' own.");
    settings =
        command
            .option(
                "--set",
                "NAME=VALUE",
                "Change a parameter, or a state's initial value. A name in a KPP file may be given a formula.")
            .repeatable();
    forcing = new ForcingOptions(command);
    gauge = command.option("--gauge", "GAUGE", "zero-mean (the default) or stroboscopic.");
  }

  /** Reads the file, and applies the options before any name or the period is resolved. */
  Model model(PrintWriter err) {
    gauge();
    Path file = WholeFile.path(this.file.text());
    List<Assignment> changes =
        settings.all().stream()
            .flatMap(argument -> Stream.of(argument.split(",(?=\\s*\\w+\\s*=)")))
            .map(setting -> Assignment.of("--set", setting))
            .toList();
    boolean mechanism = KppReader.isMechanism(file);
    Draft draft =
        TextFile.listing(
            opened::add,
            () ->
                mechanism
                    ? KppReader.read(file)
                    : OdeReader.read(file, name -> valueIn(changes, name)));
    for (Assignment change : changes) {
      draft = draft.with(mechanism ? supplied(draft, change) : setting(draft, change));
    }
    draft = forcing.applyTo(draft, err);
    if (period.given()) {
      List<String> known =
          Stream.concat(Stream.of("pi"), draft.entries().stream().map(Entry::name)).toList();
      Assignment given = new Assignment("--period " + period.text(), "t", period.text());
      Expr formula =
          given
              .formula()
              .rewrite(e -> e.op() == Op.SYMBOL ? Expr.symbol(Names.spelled(e.name(), known)) : e);
      draft = draft.with(Entry.of(Kind.PERIOD, "t", formula, given.origin()));
    }
    return Internals.wrap(Model.class, draft.resolve());
  }

  Gauge gauge() {
    return gauge.choice(List.of("zero-mean", "stroboscopic")).equals("zero-mean")
        ? Gauge.ZERO_MEAN
        : Gauge.STROBOSCOPIC;
  }

  /** The averaging of a model in the chosen gauge; without {@code correctors}, their default. */
  Averaging averaging(Model model, int order, @Nullable Integer correctors) {
    Averaging averaging = Averaging.of(model).order(order).gauge(gauge());
    return correctors == null ? averaging : averaging.correctors(correctors);
  }

  /** Refuses an output file that is one of those that {@link #model} read. */
  void protectFrom(@Nullable Path output) throws IOException {
    List<Path> inputs = new ArrayList<>(forcing.files());
    inputs.addAll(opened);
    for (Path input : inputs) {
      if (output != null && Files.isRegularFile(output) && Files.isSameFile(input, output)) {
        throw new InputException(
            output + " is an input of this run. Choose another name for the output.");
      }
    }
  }

  /** The value of an argument such as "0.25" or "1/24". */
  static double number(String option, String argument) {
    return new Assignment(option + " " + argument, "", argument).number();
  }

  private static OptionalDouble valueIn(List<Assignment> changes, String name) {
    return changes.stream()
        .filter(change -> change.name().equalsIgnoreCase(name))
        .mapToDouble(Assignment::number)
        .reduce((earlier, later) -> later);
  }

  /** In a mechanism any name may become a number or a formula, and f(a,b) a function. */
  private static Entry supplied(Draft draft, Assignment given) {
    List<Entry> named =
        draft.entries().stream().filter(e -> e.kind().compareTo(Kind.EQUATION) <= 0).toList();
    List<String> head = List.of(given.name().split("\\s*[(,)]\\s*"));
    Entry target =
        new Assignment(given.origin(), head.isEmpty() ? "" : head.get(0), given.value())
            .target(named, "parameter or species");
    List<String> arguments = head.subList(1, head.size());
    List<String> known = named.stream().map(Entry::name).toList();
    Expr formula =
        given
            .formula()
            .rewrite(
                e ->
                    e.op() != Op.SYMBOL || arguments.contains(e.name()) || e.hasTime()
                        ? e
                        : Expr.symbol(Names.spelled(e.name(), known)));
    boolean number =
        Set.of("pi").containsAll(formula.symbols())
            && formula.nodes().stream().noneMatch(e -> e.op() == Op.APPLY);
    Kind kind =
        target.kind() == Kind.EQUATION
            ? Kind.INITIAL
            : !arguments.isEmpty() ? Kind.FUNCTION : number ? Kind.PARAMETER : Kind.QUANTITY;
    return new Entry(
        kind,
        target.name(),
        arguments,
        number ? Expr.number(given.number()) : formula,
        null,
        given.origin());
  }

  private static Entry setting(Draft draft, Assignment given) {
    List<Entry> named =
        draft.entries().stream().filter(e -> e.kind().compareTo(Kind.EQUATION) <= 0).toList();
    Entry target = given.target(named, "parameter or state");
    Kind kind = target.kind() == Kind.EQUATION ? Kind.INITIAL : target.kind();
    boolean constant =
        target.arguments().isEmpty() && !Double.isNaN(Exprs.literal(target.formula()));
    if (kind != Kind.INITIAL && !constant) {
      throw given.error(
          "%s is given by a formula, at %s. Set the parameters in that formula instead."
              .formatted(target.name(), target.origin()));
    }
    return Entry.of(kind, target.name(), Expr.number(given.number()), given.origin());
  }
}
