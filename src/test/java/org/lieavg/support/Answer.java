package org.lieavg.support;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.List;
import java.util.stream.Collectors;

/** The kernel's reply to a request, and what it published meanwhile. */
public record Answer(JsonObject reply, List<JsonObject> outputs) {
  public String status() {
    return reply.get("status").getAsString();
  }

  /** Fails the test unless the status is "ok". */
  public Answer ok() {
    assertEquals("ok", status(), reply::toString);
    return this;
  }

  /** The outputs of a type such as "display_data". */
  public List<JsonObject> all(String type) {
    return outputs.stream().filter(out -> out.get("type").getAsString().equals(type)).toList();
  }

  /** What went to "stdout" or "stderr". */
  public String stream(String name) {
    return all("stream").stream()
        .filter(out -> out.get("name").getAsString().equals(name))
        .map(out -> out.get("text").getAsString())
        .collect(Collectors.joining());
  }

  /** The forms of the cell's value, by MIME type. */
  public JsonObject value() {
    List<JsonObject> results = ok().all("execute_result");
    assertEquals(1, results.size(), outputs::toString);
    return results.get(0).getAsJsonObject("data");
  }

  public String value(String mimeType) {
    return value().get(mimeType).getAsString();
  }

  public String text() {
    return value("text/plain");
  }

  /** The error as the notebook shows it, without colours. Fails the test if there is none. */
  public String error() {
    assertEquals("error", status(), outputs::toString);
    return all("error").get(0).getAsJsonArray("traceback").asList().stream()
        .map(JsonElement::getAsString)
        .collect(Collectors.joining("\n"))
        .replaceAll("\033\\[[0-9;]*m", "");
  }
}
