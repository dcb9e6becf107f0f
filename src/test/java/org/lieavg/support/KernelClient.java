package org.lieavg.support;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A kernel installed from the jar, and started and reached by Jupyter's own Python client. */
public final class KernelClient implements AutoCloseable {
  private final Bridge bridge;

  /** Installs the kernel under a folder and starts it there, with these options for Java. */
  public KernelClient(Path folder, Path jdk, String javaOptions) throws IOException {
    this(folder, jdk, javaOptions, "tcp");
  }

  public KernelClient(Path folder, Path jdk, String javaOptions, String transport)
      throws IOException {
    ProcessBuilder script = Tools.python(folder, "jupyter_client", "client.py");
    script.command().add(transport);
    // These kernels live too briefly to gain from the optimizing compiler.
    script.environment().put("JDK_JAVA_OPTIONS", "-XX:TieredStopAtLevel=1 " + javaOptions);
    bridge = new Bridge(Tools.withKernel(script, folder, jdk));
  }

  /** The content of an execute request as a notebook sends it, with some fields changed. */
  public static Map<String, Object> cell(String code, Map<String, ?> changes) {
    Map<String, Object> content = new HashMap<>();
    content.putAll(Map.of("code", code, "silent", false, "user_expressions", Map.of()));
    content.putAll(Map.of("store_history", true, "allow_stdin", true, "stop_on_error", true));
    content.putAll(changes);
    return content;
  }

  public Answer run(String code) {
    return runAll(code).get(0);
  }

  /** Sends all the cells before waiting for any. */
  public List<Answer> runAll(String... cells) {
    return requests("execute_request", Arrays.stream(cells).map(c -> cell(c, Map.of())).toList());
  }

  public Answer request(String type, Map<String, ?> content) {
    return requests(type, List.of(content)).get(0);
  }

  public List<Answer> requests(String type, List<? extends Map<String, ?>> contents) {
    JsonElement answers = bridge.call("requests", Map.of("type", type, "contents", contents));
    return List.of(new Gson().fromJson(answers, Answer[].class));
  }

  /** All that is published for a message on "shell" or "control", and then its reply, whole. */
  public List<JsonObject> envelopes(String channel, String type, Map<String, ?> content) {
    JsonElement messages =
        bridge.call("envelopes", Map.of("channel", channel, "type", type, "content", content));
    return List.of(new Gson().fromJson(messages, JsonObject[].class));
  }

  public void restart() {
    bridge.call("restarted", Map.of());
  }

  /** Runs a cell, and interrupts it some seconds after it first prints. */
  public Answer interrupt(String code, double delay) {
    return answer("interrupted", Map.of("content", cell(code, Map.of()), "delay", delay));
  }

  /** Runs a cell that prints a prompt, and types a line. */
  public Answer type(String code, String line) {
    return answer("typed", Map.of("content", cell(code, Map.of()), "line", line));
  }

  /** Sends a cell, and a request to shut down, signed with the wrong key. */
  public void sendWronglySigned(String code) {
    bridge.call("wrongly_signed", Map.of("content", cell(code, Map.of())));
  }

  /** What the kernel and its client have logged. */
  public String log() {
    return bridge.log();
  }

  @Override
  public void close() {
    bridge.close();
  }

  private Answer answer(String function, Map<String, ?> arguments) {
    return new Gson().fromJson(bridge.call(function, arguments), Answer.class);
  }
}
