package org.lieavg.internal.files.xpp;

import static org.lieavg.internal.Names.quote;

import com.google.common.base.Suppliers;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lieavg.InputException;
import org.lieavg.internal.Interrupts;
import org.lieavg.internal.files.SourceLine;
import org.lieavg.internal.files.TextFile;
import org.lieavg.internal.files.kpp.KppReader;
import org.lieavg.internal.model.ComplexStates;
import org.lieavg.internal.model.Draft;
import org.lieavg.internal.model.Entry;
import org.lieavg.internal.model.Entry.Kind;
import org.lieavg.internal.symbolic.expression.Dialect;
import org.lieavg.internal.symbolic.expression.Expr;
import org.lieavg.internal.symbolic.expression.Fn;
import org.lieavg.internal.symbolic.expression.Parser;

/** Reads the statements of an XPPAUT file into the entries of a model. */
public final class OdeReader {
  static final Pattern NUMBER =
      Pattern.compile("[-+]?(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][-+]?\\d++)?");

  private static final String NAME = "([\\p{L}_][\\p{L}\\d_]*+)";
  private static final Pattern COMMAND = Pattern.compile("(\\p{Alpha}++) ++([^='(/].*)");
  private static final Pattern EQUATION =
      Pattern.compile("(?i)" + NAME + " *'|d" + NAME + " */ *dt");
  private static final Pattern CALL = Pattern.compile(NAME + " *\\((.*)\\)");
  private static final Pattern PLAIN = Pattern.compile("(!?) *" + NAME);
  private static final Pattern CALLED = Pattern.compile("\\b" + NAME + "(?= *\\()");
  private static final Map<String, String> REFUSED_CALLS =
      Map.of(
          "delay",
          "delays",
          "del_shft",
          "delays",
          "ran",
          "random numbers",
          "normal",
          "random numbers",
          "poisson",
          "random numbers",
          "bessely",
          "Bessel functions",
          "besseli",
          "Bessel functions",
          "lgamma",
          "gamma functions");
  private static final String ONLY_ODES =
      "The model must be a system of ordinary differential equations.";

  private final Path folder;
  private final Function<String, OptionalDouble> settings;
  private final OdeNames names;
  private final Set<String> redefined = new HashSet<>();
  private String title;
  private long tablePoints;

  /** Whether lieavg wrote the file, and whether it then said that mod is XPPAUT's. */
  private boolean written;

  private boolean xppMod;

  /** Whether the next event stands for a comparison with > or <. */
  private boolean strict;

  /** Whether, in a file that lieavg wrote, the next event came from a file of XPPAUT's. */
  private boolean foreign;

  private OdeReader(String title, Path folder, Function<String, OptionalDouble> settings) {
    this.settings = settings;
    this.names = new OdeNames(settings);
    this.title = title;
    this.folder = folder;
  }

  public static Draft read(Path file) {
    return read(file, name -> OptionalDouble.empty());
  }

  /**
   * Reads a file whose constants are about to be changed.
   *
   * @param settings their new values by name, which bounds and shifts must know now
   */
  public static Draft read(Path file, Function<String, OptionalDouble> settings) {
    List<String> lines = TextFile.lines(file, OdeLines.MAX_MEGABYTES);
    String name = TextFile.name(file);
    if (KppReader.isMechanism(file)
        && lines.stream().noneMatch(line -> line.matches(".*(?:'|/dt)\\s*=.*"))) {
      throw new InputException(name + " looks like a KPP file. Read it with KppFile.read.");
    }
    return new OdeReader(
            name.replaceFirst("(?i)\\.(ode|txt)$", ""), file.resolveSibling(""), settings)
        .draft(name, lines);
  }

  /** Reads a text; the files that it names are found from the working directory. */
  public static Draft parse(String text) {
    return new OdeReader("model", Path.of(""), name -> OptionalDouble.empty())
        .draft("model", TextFile.lines(text));
  }

  private Draft draft(String source, List<String> text) {
    List<SourceLine> lines = OdeLines.of(source, text, folder, names::add);
    OdeTable.requireRoom(lines);
    for (SourceLine line : lines) {
      written |= line.text().matches(OdeLines.DIRECTIVE + " *model\\b.*");
      Matcher call = CALL.matcher(line.text().split("=", 2)[0].strip());
      if (call.matches()
          && !call.group(2).strip().equals("0")
          && !XppLackingFunctions.isDefinition(line.text())) {
        String key = call.group(1).toLowerCase(Locale.ROOT);
        if (Fn.named(key) != null && !XppNames.isReserved(key)) {
          redefined.add(key);
        }
      }
    }
    statements(lines);
    Draft draft = ComplexStates.split(names.draft(title));
    if (draft.entries(Kind.EQUATION).isEmpty()) {
      throw new InputException(
          source + " has no differential equation. Write one as x'=-x+sin(t).");
    }
    return OdeGlobals.withStartApplied(XppArithmetic.read(draft, written && !xppMod));
  }

  private void statements(List<SourceLine> lines) {
    // A bound may use a parameter from further down, so the lines without sums are read ahead.
    Supplier<OdeNames> ahead =
        Suppliers.memoize(
            () -> {
              OdeReader reader = new OdeReader(title, folder, settings);
              reader.redefined.addAll(redefined);
              reader.statements(lines.stream().filter(line -> !OdeSums.isIn(line)).toList());
              return reader.names;
            });
    OdeSums sums = new OdeSums();
    for (SourceLine line : lines) {
      Interrupts.check();
      if (!XppLackingFunctions.isDefinition(line.text())) {
        statement(
            sums.writtenOut(
                line.with(apartFromBuiltIns(line.text())),
                bound -> names.constant(formula(line, "a sum", bound), ahead)));
      }
    }
  }

  /** A file may define a function, such as floor, that we have built in and XPPAUT has not. */
  private String apartFromBuiltIns(String text) {
    return CALLED
        .matcher(text)
        .replaceAll(
            name -> redefined.contains(name.group().toLowerCase(Locale.ROOT)) ? "$0_" : "$0");
  }

  private void statement(SourceLine line) {
    String text = line.text();
    Matcher command = COMMAND.matcher(text);
    if (text.startsWith(OdeLines.DIRECTIVE)) {
      directive(line, text.substring(OdeLines.DIRECTIVE.length()).strip());
    } else if (text.startsWith("@")) {
      options(line);
    } else if (command.matches()) {
      command(line, command.group(1), command.group(2));
    } else {
      definition(line);
    }
  }

  /** XPPAUT goes by a command's first letter or two, so p, par and params are the same. */
  private void command(SourceLine line, String word, String rest) {
    String key = word.toLowerCase(Locale.ROOT);
    switch (key.matches("(?:[amos].|gr).*") ? key.substring(0, 2) : key.substring(0, 1)) {
      case "p" -> values(line, Kind.PARAMETER, rest);
      case "n" -> values(line, Kind.QUANTITY, rest);
      case "i" -> values(line, Kind.INITIAL, rest);
      case "au" -> output(line, rest);
      case "t" -> table(line, rest);
      case "b" -> passOver(line, "boundary conditions play no part in a run");
      case "se" -> passOver(line, "named settings are not applied");
      case "on" -> passOver(line, "every state and output is reported");
      case "op" -> passOver(line, "a file of options is not read");
      case "w" -> throw line.unsupported("noise (wiener) is", ONLY_ODES);
      case "m", "ma" -> throw line.unsupported("Markov states (markov) are", ONLY_ODES);
      case "g" -> {
        OdeGlobals.read(
                line, rest, strict, written && !foreign, text -> formula(line, "an event", text))
            .forEach(names::add);
        strict = false;
        foreign = false;
      }
      case "v" -> throw line.unsupported("integral equations (volterra) are", ONLY_ODES);
      case "so" -> throw line.unsupported("algebraic equations (solve) are", ONLY_ODES);
      case "sp" ->
          throw line.unsupported(quote(word) + " is", "Write the couplings with sum and shift.");
      case "e" ->
          throw line.unsupported(
              "compiled libraries (export) are", "Write the formulas in the file.");
      default -> passOver(line, "as in XPPAUT, since it starts with no command such as par or aux");
    }
  }

  private void passOver(SourceLine line, String why) {
    names.add(line.warning(quote(line.text()) + " is passed over: " + why + "."));
  }

  private void definition(SourceLine line) {
    String[] sides = line.text().split("=", 2);
    String left = sides[0].strip();
    Matcher equation = EQUATION.matcher(left);
    Matcher call = CALL.matcher(left);
    Matcher plain = PLAIN.matcher(left);
    if (left.equals("0")) {
      throw line.unsupported("algebraic equations (0=) are", ONLY_ODES);
    } else if (left.matches(NAME + " *''")) {
      throw line.unsupported("second derivatives are", "Write x'=v and v'=... instead.");
    } else if (sides.length < 2 && Parser.isName(left)) {
      passOver(line, "as in XPPAUT, since it defines nothing");
    } else if (sides.length < 2 || !(equation.matches() || call.matches() || plain.matches())) {
      throw line.error(
          "cannot read "
              + quote(line.text())
              + ". Expected x'=..., f(u)=..., name=..., par, init or aux; comments start with #.");
    } else if (equation.matches()) {
      add(line, Kind.EQUATION, equation.group(equation.group(1) != null ? 1 : 2), sides[1]);
    } else if (call.matches()) {
      function(line, call.group(1), call.group(2).replace(" ", ""), sides[1]);
    } else {
      if (!plain.group(1).isEmpty()) {
        names.markConstant(plain.group(2));
      }
      add(line, Kind.QUANTITY, plain.group(2), sides[1]);
    }
  }

  private void function(SourceLine line, String name, String inside, String body) {
    if (inside.equals("0")) {
      Expr value = formula(line, Kind.INITIAL.describe(name), body);
      Entry entry = Entry.of(Kind.INITIAL, name, value, line.origin());
      if (line.array()) {
        names.addLast(entry);
      } else {
        names.add(entry);
      }
      return;
    } else if (inside.equalsIgnoreCase("t+1")) {
      throw line.unsupported("maps, such as " + name + "(t+1), are", ONLY_ODES);
    }
    List<String> arguments = List.of(inside.split(",", -1));
    if (!arguments.stream().allMatch(Parser::isName)) {
      throw line.error(
          "cannot read "
              + quote(name + "(" + inside + ")")
              + ". A function's arguments are names, and initial values are given at t = 0.");
    } else if (Fn.named(name.toLowerCase(Locale.ROOT)) != null) {
      throw line.error(
          "'" + name + "' is a built-in function. Delete this line or choose another name.");
    }
    Expr formula = formula(line, Kind.FUNCTION.describe(name), body);
    names.add(new Entry(Kind.FUNCTION, name, arguments, formula, null, line.origin()));
  }

  /** A list such as "a=1, b=2"; a name without a value is 0. */
  private void values(SourceLine line, Kind kind, String list) {
    for (String item : items(list)) {
      String[] sides = item.split("=", 2);
      String name = kind == Kind.INITIAL ? sides[0].replace("(0)", "") : sides[0];
      String value = sides.length < 2 ? "0" : sides[1];
      if (name.endsWith("(0)")) {
        passOver(line.with(item), "as in XPPAUT, since an initial value belongs on an init line");
        continue;
      } else if (!Parser.isName(name)) {
        throw line.error(
            "cannot read " + quote(item) + ". Write name=number, with a decimal point.");
      } else if (!NUMBER.matcher(value).matches() || Double.isInfinite(Double.parseDouble(value))) {
        // XPPAUT would read 1/4 as 1 and pi as 0, without a word.
        throw line.error(
            "%s is %s, which is not a plain number. For a formula, write a line %s=..."
                .formatted(
                    kind.describe(name),
                    quote(value),
                    kind == Kind.INITIAL ? name + "(0)" : "!" + name));
      }
      if (kind != Kind.INITIAL) {
        names.markConstant(name);
      }
      names.add(Entry.of(kind, name, Expr.number(Double.parseDouble(value)), line.origin()));
    }
  }

  private static List<String> items(String list) {
    String spaced = list.replaceAll(" +", " ").replaceAll(" ?= ?", "=");
    return Pattern.compile("[ ,;]+").splitAsStream(spaced).filter(item -> !item.isEmpty()).toList();
  }

  private void output(SourceLine line, String rest) {
    String[] sides = rest.split("=", 2);
    if (sides.length < 2) {
      throw line.error("cannot read " + quote(line.text()) + ". Write aux name=formula.");
    }
    // XPPAUT never parses these names, so that P.E. is a common one.
    String name = sides[0].strip().replaceAll("[^\\p{L}\\d_]", "_");
    add(line, Kind.OUTPUT, Parser.isName(name) ? name : "aux_" + name, sides[1]);
  }

  private void table(SourceLine line, String rest) {
    String[] words = rest.split(" +", 2);
    if (words.length < 2 || !Parser.isName(words[0])) {
      throw line.error("write a table as: table f file.tab, or table f % 101 0 1 sin(2*pi*t)");
    }
    String name = words[0];
    Expr body =
        OdeTable.body(
            line, name, words[1], folder, text -> formula(line, "the table " + name, text));
    tablePoints +=
        body.nodes().stream().mapToInt(e -> e.op() == Expr.Op.CURVE ? e.curve().pieces() : 0).sum();
    OdeTable.requireRoom(line, tablePoints);
    names.add(new Entry(Kind.FUNCTION, name, List.of("t"), body, null, line.origin()));
  }

  private void options(SourceLine line) {
    for (String option : items(line.text().substring(1).toLowerCase(Locale.ROOT))) {
      if (option.matches("meth\\w*=(?:d.*|0)")) {
        throw line.unsupported("maps (" + option + ") are", ONLY_ODES);
      } else if (option.startsWith("t0=")) {
        if (!NUMBER.matcher(option.substring(3)).matches()) {
          throw line.error(quote(option) + " needs a plain number.");
        }
        add(line, Kind.START, "t", option.substring(3));
      }
    }
  }

  private void directive(SourceLine line, String text) {
    String[] words = (text + "  ").split(" ", 3);
    String rest = text.substring(words[0].length()).strip();
    switch (words[0]) {
      case "model" -> title = rest;
      case "event" -> foreign = true;
      case "strict" -> strict = true;
      case "mod" -> xppMod = true;
      case "complex" -> add(line, Kind.COMPLEX, words[1], "0");
      case "scale" -> add(line, Kind.SCALE, words[1], words[2]);
      case "timer", "doses" ->
          names.markTimer(words[1], formula(line, "a timer", words[2]), words[0].equals("doses"));
      case "period" -> add(line, Kind.PERIOD, "t", rest.replaceFirst("^=", ""));
      case "initial" -> add(line, Kind.INITIAL, words[1], words[2]);
      case "name" -> names.rename(line, words[1], words[2].strip());
      case "unit" ->
          names.add(
              new Entry(
                  Kind.UNIT, words[1], List.of(words[2].strip()), Expr.ZERO, null, line.origin()));
      default ->
          throw line.error(
              "after '"
                  + OdeLines.DIRECTIVE
                  + "' comes period, unit, scale, complex, model, name, initial, timer, doses, strict, event or mod, not "
                  + quote(words[0])
                  + ".");
    }
  }

  private void add(SourceLine line, Kind kind, String name, String text) {
    names.add(Entry.of(kind, name, formula(line, kind.describe(name), text), line.origin()));
  }

  private static Expr formula(SourceLine line, String what, String text) {
    Matcher called = CALLED.matcher(text);
    while (called.find()) {
      String kind = REFUSED_CALLS.get(called.group().toLowerCase(Locale.ROOT));
      if (kind != null) {
        throw line.unsupported(
            kind + " (" + called.group() + ") are", "Rewrite " + what + " without them.");
      }
    }
    try {
      return Parser.parse(text.strip(), Dialect.XPP);
    } catch (InputException e) {
      throw line.error("in " + what + ": " + e.getMessage());
    }
  }
}
