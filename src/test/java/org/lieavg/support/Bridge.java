package org.lieavg.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertNotNull;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** A Python script whose functions are called through lines of JSON. */
final class Bridge implements AutoCloseable {
  private final Path log;
  private final Process process;

  Bridge(ProcessBuilder script) throws IOException {
    log = Files.createTempFile("lieavg", ".log");
    log.toFile().deleteOnExit();
    process = script.redirectError(log.toFile()).start();
  }

  JsonElement call(String function, Map<String, ?> arguments) {
    Map<String, Object> request = new HashMap<>(arguments);
    request.put("do", function);
    try {
      process.outputWriter(UTF_8).append(new Gson().toJson(request)).append('\n').flush();
      String answer = process.inputReader(UTF_8).readLine();
      assertNotNull(answer, this::log);
      return JsonParser.parseString(answer);
    } catch (IOException e) {
      throw new UncheckedIOException(log(), e);
    }
  }

  String log() {
    return Tools.read(log);
  }

  @Override
  public void close() {
    try {
      process.getOutputStream().close();
      process.waitFor(30, TimeUnit.SECONDS);
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(log(), e);
    } finally {
      Tools.stop(process);
    }
  }
}
