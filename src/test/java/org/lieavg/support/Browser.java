package org.lieavg.support;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Headless Chromium, which can reach files and 127.0.0.1 and nothing else. */
public final class Browser implements AutoCloseable {
  private final Bridge bridge = new Bridge(Tools.python(Path.of("."), "selenium", "browser.py"));

  public Browser() throws IOException {}

  public void visit(Object url) {
    bridge.call("visit", Map.of("url", url.toString()));
  }

  /** The value of a JavaScript expression. */
  public JsonElement evaluate(String expression) {
    return bridge.call("evaluate", Map.of("expression", expression));
  }

  /** How many elements match a CSS selector. */
  public int count(String selector) {
    return evaluate("document.querySelectorAll(" + new Gson().toJson(selector) + ").length")
        .getAsInt();
  }

  /** Waits until a JavaScript expression is true, and fails after three minutes. */
  public void waitUntil(String condition) {
    bridge.call("wait", Map.of("condition", condition));
  }

  /** Drags the nth element that matches a selector to the right, with the mouse. */
  public void drag(String selector, int nth, int pixels) {
    bridge.call("drag", Map.of("selector", selector, "nth", nth, "pixels", pixels));
  }

  /** Types over the text of the nth field that matches a selector, and presses Enter. */
  public void type(String selector, int nth, String text) {
    bridge.call("type_over", Map.of("selector", selector, "nth", nth, "text", text));
  }

  /** The console's errors since the last call; a request to the network is one. */
  public List<String> errors() {
    return List.of(new Gson().fromJson(bridge.call("errors", Map.of()), String[].class));
  }

  /** Gives the page a screen this many pixels wide, as a phone does. */
  public void narrow(int width) {
    bridge.call("narrow", Map.of("width", width));
  }

  /** Saves a PNG of a window this many pixels high. */
  public void screenshot(Path file, int height) {
    bridge.call("screenshot", Map.of("file", file.toAbsolutePath().toString(), "height", height));
  }

  @Override
  public void close() {
    bridge.close();
  }
}
