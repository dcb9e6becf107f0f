package org.lieavg.internal.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.lieavg.support.KernelClient.cell;
import static org.lieavg.support.Texts.assertHas;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lieavg.support.Answer;
import org.lieavg.support.KernelClient;
import org.lieavg.support.Tools;

/** The points of the messaging specification that jupyter_kernel_test omits, over {@code ipc}. */
class ProtocolIT {
  @TempDir static Path folder;
  private static KernelClient kernel;

  @BeforeAll
  static void start() throws IOException {
    kernel = new KernelClient(folder, Tools.JDK, "-Xmx400m", "ipc");
  }

  @AfterAll
  static void stop() {
    kernel.close();
  }

  @Test
  void headersHaveExactDatesAndASessionThatChangesOnRestart() {
    Instant before = Instant.now().truncatedTo(ChronoUnit.MICROS);
    List<JsonObject> messages = kernel.envelopes("shell", "execute_request", cell("1", Map.of()));
    String session = field(messages.get(0), "header", "session");
    for (JsonObject message : messages) {
      Instant date = OffsetDateTime.parse(field(message, "header", "date")).toInstant();
      assertFalse(date.isBefore(before) || date.isAfter(Instant.now()), date::toString);
      assertEquals(session, field(message, "header", "session"));
      assertNotEquals(session, field(message, "parent_header", "session"));
      assertEquals("kept", field(message, "parent_header", "extra"));
    }
    kernel.restart();
    JsonObject busy = kernel.envelopes("control", "kernel_info_request", Map.of()).get(0);
    assertNotEquals(session, field(busy, "header", "session"));
  }

  @Test
  void omittedFieldsTakeTheirDefaults() {
    int count = kernel.run("1").reply().get("execution_count").getAsInt();
    List<Answer> answers =
        kernel.requests(
            "execute_request",
            List.of(Map.of("code", "Thread.sleep(300); 1 / 0"), Map.of("code", "2")));
    assertEquals(count + 1, answers.get(0).reply().get("execution_count").getAsInt());
    assertEquals("aborted", answers.get(1).status());
  }

  @Test
  void userExpressionsAreAnsweredOneByOne() {
    var asked = Map.of("user_expressions", Map.of("good", "x + 1", "bad", "x / 0"));
    JsonObject values =
        kernel
            .request("execute_request", cell("int x = 4;", asked))
            .ok()
            .reply()
            .getAsJsonObject("user_expressions");
    assertEquals("5", field(values.getAsJsonObject("good"), "data", "text/plain"));
    assertEquals("ArithmeticException", field(values, "bad", "ename"));
  }

  @Test
  void thereAreNoCommsAndOneThatOpensIsClosed() {
    assertEquals(
        "{}", "" + kernel.request("comm_info_request", Map.of()).ok().reply().get("comms"));
    var open = Map.of("comm_id", "c1", "target_name", "jupyter.widget", "data", Map.of());
    JsonObject close = kernel.envelopes("shell", "comm_open", open).get(1);
    assertEquals("comm_close", field(close, "header", "msg_type"));
    assertEquals("c1", field(close, "content", "comm_id"));
  }

  @Test
  void aMalformedRequestGetsAnErrorAndNotSilence() {
    var content = Map.of("code", "x", "cursor_pos", "end");
    assertEquals("error", kernel.request("complete_request", content).status());
  }

  @Test
  void inputInterruptsAndLargeOutputsPassThroughIpc() {
    assertEquals("a", kernel.type("printf(\"?\"); new Scanner(System.in).next()", "a").text());
    assertHas(kernel.interrupt("{ printf(\"go\"); while (true) {} }", 0).error(), "Interrupted");
    assertEquals(3_000_000, kernel.run("\"x\".repeat(3_000_000)").text().length());
  }

  private static String field(JsonObject message, String part, String name) {
    return message.getAsJsonObject(part).get(name).getAsString();
  }
}
