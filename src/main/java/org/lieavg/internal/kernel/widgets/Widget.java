package org.lieavg.internal.kernel.widgets;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import org.lieavg.internal.kernel.protocol.Message;

/** One model of Jupyter's widget protocol 2: a comm, whose two ends keep the same state. */
final class Widget {
  static final String TARGET = "jupyter.widget";

  final String id = UUID.randomUUID().toString();
  private final Outlet outlet;
  private final Map<String, Object> state = new HashMap<>();

  /**
   * @param module "base", "controls" or "output"
   * @param kind such as "FloatSlider"
   */
  Widget(Outlet outlet, Message parent, String module, String kind, Map<String, ?> values) {
    this.outlet = outlet;
    state.putAll(values);
    for (String part : List.of("Model", "View")) {
      String prefix = "_" + part.toLowerCase(Locale.ROOT);
      state.put(prefix + "_name", kind + part);
      state.put(prefix + "_module", "@jupyter-widgets/" + module);
      // The only version that both widgets 7 and widgets 8 accept.
      state.put(prefix + "_module_version", "*");
    }
    outlet.send(
        parent,
        "comm_open",
        Map.of("version", "2.1.0"),
        Map.of(
            "comm_id",
            id,
            "target_name",
            TARGET,
            "data",
            Map.of("state", Map.copyOf(state), "buffer_paths", List.of())));
  }

  /** How another widget's state names this one. */
  String reference() {
    return "IPY_MODEL_" + id;
  }

  /** Sends the whole state, which is also what a page that has been loaded anew asks for. */
  void update(Message parent, Map<String, ?> changes) {
    state.putAll(changes);
    send(parent, "update", Map.copyOf(state));
  }

  /** Takes a change from one front end, and passes it to any others. */
  void echo(Message parent, Map<String, ?> changes) {
    state.putAll(changes);
    send(parent, "echo_update", changes);
  }

  void close(Message parent) {
    outlet.send(parent, "comm_close", Map.of(), Map.of("comm_id", id, "data", Map.of()));
  }

  private void send(Message parent, String method, Map<String, ?> changes) {
    Map<String, ?> data = Map.of("method", method, "state", changes, "buffer_paths", List.of());
    outlet.send(parent, "comm_msg", Map.of(), Map.of("comm_id", id, "data", data));
  }
}
