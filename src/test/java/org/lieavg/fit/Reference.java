package org.lieavg.fit;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.lieavg.io.OdeFile;
import org.lieavg.model.Model;
import tech.tablesaw.api.Table;

/** The models, data and values of SciPy's in src/test/resources/fitting. */
final class Reference {
  private static final Path FOLDER = Path.of("src/test/resources/fitting");

  private Reference() {}

  static Model model(String name) {
    return OdeFile.read(FOLDER.resolve(name + ".ode"));
  }

  static Table data(String name) {
    return Table.read().csv(FOLDER.resolve(name + ".csv").toString());
  }

  static JsonObject values(String kind, String name) throws IOException {
    return JsonParser.parseString(Files.readString(FOLDER.resolve("reference.json")))
        .getAsJsonObject()
        .getAsJsonObject(kind)
        .getAsJsonObject(name + ".ode");
  }
}
