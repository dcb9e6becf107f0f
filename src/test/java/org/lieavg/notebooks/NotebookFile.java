package org.lieavg.notebooks;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lieavg.support.Tools;

/** A notebook as it is committed. */
record NotebookFile(Path folder, String name) {
  private static final Path FOLDER = Path.of("notebooks");

  /** In HTML, because older versions of nbconvert read no Markdown inside details. */
  private static final Pattern SOLUTION =
      Pattern.compile("(?s)<details>.*?<pre><code>(.*?)</code></pre>\\s*</details>");

  /** A cell or a folded solution, and whether its cell has the tag "warns". */
  record Code(String id, String text, boolean warns) {}

  NotebookFile(String name) {
    this(FOLDER, name);
  }

  static List<NotebookFile> all() throws IOException {
    return in(FOLDER);
  }

  static List<NotebookFile> in(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.endsWith(".ipynb"))
          .sorted()
          .map(name -> new NotebookFile(folder, name))
          .toList();
    }
  }

  static List<NotebookFile> lessons() throws IOException {
    return all().stream().filter(notebook -> !notebook.name.equals("paper.ipynb")).toList();
  }

  /** Copies the notebooks, with their models and data, into a new folder of that name. */
  static Path copyInto(Path parent) throws IOException {
    return copy(FOLDER, parent.resolve(FOLDER));
  }

  static Path copy(Path folder, Path target) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(f -> !f.startsWith(folder.resolve("out"))).toList()) {
        Files.copy(file, target.resolve(folder.relativize(file)));
      }
    }
    return target;
  }

  JsonObject json() {
    return JsonParser.parseString(Tools.read(folder.resolve(name))).getAsJsonObject();
  }

  List<JsonObject> cells(String type) {
    return json().getAsJsonArray("cells").asList().stream()
        .map(JsonElement::getAsJsonObject)
        .filter(cell -> cell.get("cell_type").getAsString().equals(type))
        .toList();
  }

  List<Code> code() {
    return cells("code").stream().map(cell -> code(cell, source(cell))).toList();
  }

  private static Code code(JsonObject cell, String text) {
    JsonElement tags = cell.getAsJsonObject("metadata").get("tags");
    boolean warns = tags != null && tags.getAsJsonArray().contains(new JsonPrimitive("warns"));
    return new Code(cell.get("id").getAsString(), text, warns);
  }

  List<Code> solutions() {
    return cells("markdown").stream()
        .flatMap(
            cell ->
                SOLUTION
                    .matcher(source(cell))
                    .results()
                    .map(match -> match.group(1).replace("&lt;", "<").replace("&amp;", "&"))
                    .map(text -> code(cell, text)))
        .toList();
  }

  static String source(JsonObject cell) {
    return cell.getAsJsonArray("source").asList().stream()
        .map(JsonElement::getAsString)
        .collect(Collectors.joining());
  }

  @Override
  public String toString() {
    return name;
  }
}
