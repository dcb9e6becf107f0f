package org.lieavg.internal.kernel.protocol;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.List;
import java.util.Optional;

/**
 * A message from a front end. Each accessor takes the value for a field that is absent or null.
 *
 * @param route the frames that lead a reply back to the sender
 */
public record Message(
    List<byte[]> route, JsonObject header, JsonObject metadata, JsonObject content) {
  public String type() {
    return header.get("msg_type").getAsString();
  }

  /** The notebook's cell that sent it; empty unless the front end says, as JupyterLab does. */
  public String cellId() {
    return metadata.get("cellId") instanceof JsonPrimitive id ? id.getAsString() : "";
  }

  public String text(String field, String absent) {
    return find(field).map(JsonElement::getAsString).orElse(absent);
  }

  public int number(String field, int absent) {
    return find(field).map(JsonElement::getAsInt).orElse(absent);
  }

  public boolean flag(String field, boolean absent) {
    return find(field).map(JsonElement::getAsBoolean).orElse(absent);
  }

  public JsonObject object(String field) {
    return find(field).map(JsonElement::getAsJsonObject).orElseGet(JsonObject::new);
  }

  private Optional<JsonElement> find(String field) {
    return Optional.ofNullable(content.get(field)).filter(value -> !value.isJsonNull());
  }
}
