package org.lieavg.internal.kernel.magic;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonParseException;
import com.google.gson.annotations.SerializedName;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.internal.files.TextFile;
import org.lieavg.internal.kernel.shell.Excerpt;

/** The code that {@code %load} runs: a script as one cell, or a notebook's code cells. */
public record CodeFile(Path path, List<Excerpt> cells) {
  private static final List<String> ENDINGS =
      List.of("", ".jsh", ".jshell", ".java", ".ijava", ".jjava", ".ipynb");

  /** A notebook holds its outputs, and one with charts has some megabytes of them. */
  private static final int MAX_MEGABYTES = 128;

  private record Cell(
      @SerializedName("cell_type") @Nullable String type, @Nullable JsonElement source) {}

  private record KernelSpec(@Nullable String language) {}

  private record Metadata(@Nullable KernelSpec kernelspec) {}

  private record Ipynb(@Nullable List<@Nullable Cell> cells, @Nullable Metadata metadata) {}

  /** Reads the file of this name, or else the one with a usual ending added. */
  public static CodeFile read(String name) throws IOException {
    String given = Libraries.withHome(name);
    Path path =
        ENDINGS.stream()
            .map(ending -> Path.of(given + ending))
            .filter(Files::isRegularFile)
            .findFirst()
            .orElseThrow(() -> Libraries.nothingAt("%load", name));
    String label = TextFile.name(path);
    String lowerCase = label.toLowerCase(Locale.ROOT);
    if (lowerCase.endsWith(".ode")) {
      throw new InputException(
          "%load runs Java. Read a model with OdeFile.read(\"" + name + "\").");
    }
    String text = String.join("\n", TextFile.lines(path, MAX_MEGABYTES));
    // A session has no packages, but a source file's classes are of use without theirs.
    return new CodeFile(
        path.toRealPath(),
        lowerCase.endsWith(".ipynb")
            ? codeCells(label, text)
            : List.of(Excerpt.whole(label, text.replaceFirst("(?m)^package [\\w.]+;", ""))));
  }

  private static List<Excerpt> codeCells(String label, String json) {
    Ipynb notebook;
    try {
      notebook = new Gson().fromJson(json, Ipynb.class);
    } catch (JsonParseException e) {
      throw notANotebook(label);
    }
    List<@Nullable Cell> cells = notebook == null ? null : notebook.cells();
    if (notebook == null || cells == null) {
      throw notANotebook(label);
    }
    KernelSpec kernel = notebook.metadata() == null ? null : notebook.metadata().kernelspec();
    if (kernel != null && kernel.language() != null && !kernel.language().matches("(?i)java")) {
      throw new InputException(label + " is written in " + kernel.language() + ", not in Java.");
    }
    List<Excerpt> code = new ArrayList<>();
    for (int i = 0; i < cells.size(); i++) {
      Cell cell = cells.get(i);
      if (cell == null || cell.type() == null || cell.source() == null) {
        throw notANotebook(label);
      } else if (cell.type().equals("code")) {
        code.add(Excerpt.whole(label + ", cell " + (i + 1), text(cell.source(), label)));
      }
    }
    return code;
  }

  /** The format allows one string, or a list of lines. */
  private static String text(JsonElement source, String label) {
    List<JsonElement> lines =
        (source.isJsonArray() ? source.getAsJsonArray().asList().stream() : Stream.of(source))
            .toList();
    if (!lines.stream().allMatch(JsonElement::isJsonPrimitive)) {
      throw notANotebook(label);
    }
    return lines.stream().map(JsonElement::getAsString).collect(Collectors.joining());
  }

  private static InputException notANotebook(String label) {
    return new InputException(
        label + " is not a whole notebook of format 4. Open it in Jupyter and save it again.");
  }
}
