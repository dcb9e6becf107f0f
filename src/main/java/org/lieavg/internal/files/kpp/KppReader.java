package org.lieavg.internal.files.kpp;

import static org.lieavg.internal.Names.quote;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.lieavg.InputException;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.Names;
import org.lieavg.internal.files.SourceLine;
import org.lieavg.internal.files.TextFile;
import org.lieavg.internal.files.kpp.KppCode.Statement;
import org.lieavg.internal.files.kpp.KppSource.Section;
import org.lieavg.internal.model.Draft;
import org.lieavg.internal.model.Entry;
import org.lieavg.internal.model.Entry.Kind;
import org.lieavg.internal.model.Reaction;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Exprs;

/**
 * Reads a KPP mechanism into the entries of a model. The states are c = C/CFACTOR, so the constant
 * of a reaction of order m is that of the file times CFACTOR^(m-1).
 */
public final class KppReader {
  private static final int MAX_REACTIONS = 100_000;
  private static final Pattern EQUATION = Pattern.compile("(?:<([^<>]*+)>)?([^:]*+):(.*)");

  /** In the order in which an initialisation is looked for, after that of #LANGUAGE. */
  private static final List<String> LANGUAGES = List.of("F90", "F77", "C", "MATLAB");

  /** Lists that concern only KPP's checks and printing. */
  private static final Set<String> LISTS =
      Set.of("ATOMS", "CHECK", "LOOKAT", "MONITOR", "TRANSPORT", "FAMILIES");

  private static final Set<String> FLAGS =
      Set.of(
          "",
          "ENDINLINE",
          "CHECKALL",
          "LOOKATALL",
          "TRANSPORTALL",
          "WRITE_ATM",
          "WRITE_SPC",
          "WRITE_MAT");

  private static final List<String> READ =
      List.of(
          "DEFVAR",
          "DEFFIX",
          "DEFRAD",
          "SETVAR",
          "SETFIX",
          "EQUATIONS",
          "INITVALUES",
          "INCLUDE",
          "INLINE");

  private final List<Section> sections;
  private final KppSpecies species = new KppSpecies();
  private final List<SourceLine> equations = new ArrayList<>();
  private final List<SourceLine> initial = new ArrayList<>();

  private KppReader(List<Section> sections) {
    this.sections = sections;
  }

  /** Whether a file's name is one that KPP's files have. */
  public static boolean isMechanism(Path file) {
    return TextFile.name(file).matches("(?is).*\\.(?:def|kpp|eqn)(?:\\.txt)?");
  }

  public static Draft read(Path file) {
    String name = TextFile.name(file);
    KppReader reader = new KppReader(KppSource.of(file));
    reader.sections.forEach(reader::collect);
    if (reader.equations.isEmpty()) {
      throw new InputException(
          name + " has no #EQUATIONS. Read the .def or .kpp file that includes them.");
    }
    return Draft.named(name.replaceFirst("(?i)\\.(?:def|kpp|eqn)(?:\\.txt)?$", ""))
        .with(reader.entries())
        .with(Entry.of(Kind.PERIOD, "t", Expr.number(KppRateLaws.DAY), ""))
        .with(new Entry(Kind.UNIT, "t", List.of("s"), Expr.ZERO, null, ""));
  }

  private void collect(Section section) {
    String command = section.command();
    List<SourceLine> lines = section.lines();
    switch (command) {
      case "DEFVAR", "DEFRAD", "DEFFIX" ->
          lines.forEach(line -> species.declare(line, command.equals("DEFFIX")));
      case "SETVAR", "SETFIX" ->
          lines.forEach(line -> species.setFixed(line, command.equals("SETFIX")));
      case "EQUATIONS" -> equations.addAll(lines);
      case "INITVALUES" -> initial.addAll(lines);
      case "INLINE", KppSource.OWN -> {}
      default -> {
        if (!LISTS.contains(command) && !FLAGS.contains(command) && section.argument().isEmpty()) {
          throw new SourceLine(section.origin(), "")
              .error(
                  "unknown command " + quote("#" + command) + "." + Names.suggest(command, READ));
        } else if (!LISTS.contains(command) && !lines.isEmpty()) {
          throw lines
              .get(0)
              .error(
                  quote(lines.get(0).text())
                      + " stands in no section. Put #DEFVAR, #EQUATIONS or #INITVALUES before it,"
                      + " or put a comment in { }.");
        }
      }
    }
  }

  private List<Entry> entries() {
    initial.forEach(species::initial);
    if (equations.size() > MAX_REACTIONS) {
      throw equations
          .get(MAX_REACTIONS)
          .error("the mechanism passes the limit of " + MAX_REACTIONS + " reactions.");
    }
    List<Matcher> parts = equations.stream().map(KppReader::parts).toList();
    List<Reaction> reactions = new ArrayList<>();
    for (int i = 0; i < parts.size(); i++) {
      reactions.add(species.reaction(equations.get(i), parts.get(i).group(2)));
    }
    KppVariables variables = new KppVariables(species, language());
    KppNames names = new KppNames(species, variables);
    readCode(variables);
    List<Entry> steps = new ArrayList<>();
    Set<String> labels = new HashSet<>();
    for (int i = 0; i < parts.size(); i++) {
      Interrupts.check();
      SourceLine line = equations.get(i);
      Reaction reaction = reactions.get(i);
      String tag = parts.get(i).group(1) == null ? "" : parts.get(i).group(1).strip();
      // KPP lets a label come twice, and here the second would replace the first.
      String label = tag.isEmpty() || labels.add(tag) ? tag : "";
      String what = "the rate of " + (tag.isEmpty() ? "" : "<" + tag + "> ") + reaction;
      Expr constant = names.rate(line, what, parts.get(i).group(3));
      double order = reaction.reactants().values().stream().mapToDouble(n -> n).sum();
      Expr scale =
          variables.factor().isNumber(1) ? Expr.ONE : Exprs.power(variables.factor(), order - 1);
      steps.add(Entry.of(label, reaction, Exprs.multiply(constant, scale), line.origin()));
    }
    List<Entry> entries = names.entries();
    entries.addAll(steps);
    return entries;
  }

  private static Matcher parts(SourceLine line) {
    Matcher parts = EQUATION.matcher(line.text());
    if (!parts.matches()) {
      throw line.error(
          "cannot read "
              + quote(line.text())
              + ". Write <label> A + B = 2C : rate; with the colon.");
    }
    return parts;
  }

  private void readCode(KppVariables variables) {
    var preprocessor = new KppPreprocessor(variables.warnings::add);
    Code global = inline("GLOBAL", preprocessor);
    Code init = inline("INIT", preprocessor);
    Code update = inline("RCONST", preprocessor);
    Code rates = inline("RATES", preprocessor);
    for (Code code : List.of(global, init, update)) {
      KppCode.declarations(code.lines, code.language).forEach(variables::declare);
    }
    variables.setGlobals(global.statements());
    init.statements().forEach(variables::initialise);
    variables.update(update.statements());
    // A function of the file's own may have the name of a built-in law, and another meaning.
    KppCode.functions(rates.lines, rates.language).forEach(variables::passOver);
    sections.stream()
        .filter(section -> section.command().equals(KppSource.OWN))
        .forEach(section -> KppCode.statements(section.lines(), "F90").forEach(variables::define));
  }

  private record Code(List<SourceLine> lines, String language) {
    List<Statement> statements() {
      return KppCode.statements(lines, language);
    }
  }

  /** Of the blocks that say the same in several languages, one language is read. */
  private Code inline(String type, KppPreprocessor preprocessor) {
    String language =
        Stream.concat(Stream.of(language()), LANGUAGES.stream())
            .filter(candidate -> !code(candidate + "_" + type).isEmpty())
            .findFirst()
            .orElse("");
    return new Code(preprocessor.apply(code(language + "_" + type), language), language);
  }

  private List<SourceLine> code(String type) {
    return sections.stream()
        .filter(
            section ->
                section.command().equals("INLINE") && section.argument().equalsIgnoreCase(type))
        .flatMap(section -> section.lines().stream())
        .toList();
  }

  private String language() {
    return sections.stream()
        .filter(section -> section.command().equals("LANGUAGE"))
        .map(section -> section.argument().toUpperCase(Locale.ROOT).replace("FORTRAN", "F"))
        .reduce("F90", (earlier, later) -> later);
  }
}
