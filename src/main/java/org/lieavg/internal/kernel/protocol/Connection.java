package org.lieavg.internal.kernel.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.ArrayDeque;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.zeromq.SocketType;
import org.zeromq.ZMQ;
import org.zeromq.ZMQException;

/** The sockets that a connection file names, served by loops that survive any fault. */
public final class Connection {
  /** What answers the requests. */
  public interface Handler {
    /**
     * The content of the reply, or null if this type of message has none.
     *
     * @param behindError whether the message was already waiting when a cell failed
     */
    @Nullable Object answer(Message request, boolean behindError);

    /** The content of the reply when {@link #answer} throws. */
    Object failure(Throwable fault);
  }

  private static final int QUIET_MILLIS = 50;
  private static final long FAREWELL_NANOS = 200_000_000L;

  private final ZMQ.Context context = ZMQ.context(1);
  private final JsonObject settings;
  private final ZMQ.Socket heartbeat;
  private final Channel shell;
  private final Channel control;
  private final Channel stdin;
  private final Channel iopub;
  private final Queue<Message> behindError = new ArrayDeque<>();

  private Connection(JsonObject settings) throws IOException, GeneralSecurityException {
    this.settings = settings;
    Function<List<byte[]>, byte[]> signature = signature();
    iopub = new Channel(bind(SocketType.PUB, "iopub_port"), signature);
    stdin = new Channel(bind(SocketType.ROUTER, "stdin_port"), signature);
    heartbeat = bind(SocketType.REP, "hb_port");
    control = new Channel(bind(SocketType.ROUTER, "control_port"), signature);
    shell = new Channel(bind(SocketType.ROUTER, "shell_port"), signature);
  }

  /** Binds the sockets that a connection file names. */
  public static Connection open(Path file) {
    try {
      return new Connection(JsonParser.parseString(Files.readString(file)).getAsJsonObject());
    } catch (IOException
        | GeneralSecurityException
        | JsonParseException
        | IllegalStateException
        | IllegalArgumentException
        | UnsupportedOperationException
        | ZMQException e) {
      throw new InputException("The kernel cannot listen as " + file + " asks: " + e, e);
    }
  }

  public Channel stdin() {
    return stdin;
  }

  public Channel iopub() {
    return iopub;
  }

  public void serve(Handler handler) {
    status(null, "starting");
    Log.repeat("heartbeat", () -> heartbeat.send(heartbeat.recv()));
    Log.repeat("control", () -> handle(handler, control, control.read(), false));
    Log.repeat(
        "shell",
        () -> {
          Message late = behindError.poll();
          handle(handler, shell, late == null ? shell.read() : late, late != null);
        });
  }

  /**
   * Marks the requests that are already waiting as behind an error. Called before the error's reply
   * is sent, so that a cell sent in answer to it does run.
   */
  public void abortWaiting() {
    while (shell.hasMessage(QUIET_MILLIS)) {
      try {
        behindError.add(shell.read());
      } catch (RuntimeException e) {
        Log.line(e.toString());
      }
    }
  }

  private void handle(Handler handler, Channel channel, Message request, boolean late) {
    String type = request.type();
    status(request, "busy");
    Object content;
    try {
      // Cells run one at a time, on the shell channel's thread.
      content =
          channel == shell || type.matches("(kernel_info|interrupt|shutdown)_request")
              ? handler.answer(request, late)
              : handler.failure(new InputException("Send " + type + " on the shell channel."));
    } catch (RuntimeException | Error e) {
      content = handler.failure(e);
    }
    if (content != null && type.endsWith("_request")) {
      channel.reply(request, type.replace("_request", "_reply"), content);
    }
    status(request, "idle");
    if (type.equals("shutdown_request")) {
      // Another thread sends the reply.
      LockSupport.parkNanos(FAREWELL_NANOS);
      System.exit(0);
    }
  }

  private void status(@Nullable Message parent, String state) {
    iopub.publish(parent, "status", Map.of(), Map.of("execution_state", state));
  }

  private ZMQ.Socket bind(SocketType type, String port) throws IOException {
    ZMQ.Socket socket = context.socket(type);
    // By default ZeroMQ drops messages once a thousand are waiting.
    socket.setSndHWM(0);
    String transport = setting("transport");
    String ip = setting("ip");
    switch (transport) {
      case "tcp" -> socket.bind("tcp://" + ip + ":" + setting(port));
      case "ipc" -> UnixSocketRelay.bind(socket, Path.of(ip + "-" + setting(port)));
      default ->
          throw new InputException(
              "The kernel has no transport '" + transport + "'. Use tcp or ipc.");
    }
    return socket;
  }

  /** The HMAC of some frames, in hexadecimal; empty if the key is. */
  private Function<List<byte[]>, byte[]> signature() throws GeneralSecurityException {
    byte[] key = setting("key").getBytes(UTF_8);
    if (key.length == 0) {
      return frames -> new byte[0];
    }
    Mac mac = Mac.getInstance(setting("signature_scheme").replace("-", ""));
    mac.init(new SecretKeySpec(key, mac.getAlgorithm()));
    return frames -> {
      synchronized (mac) {
        frames.forEach(mac::update);
        return HexFormat.of().formatHex(mac.doFinal()).getBytes(UTF_8);
      }
    };
  }

  private String setting(String name) {
    JsonElement value = settings.get(name);
    if (value == null) {
      throw new InputException("The kernel's connection file has no '" + name + "'.");
    }
    return value.getAsString();
  }
}
