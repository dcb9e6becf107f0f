package org.lieavg.internal.kernel.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.security.MessageDigest;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.zeromq.ZMQ;

/**
 * One socket, in Jupyter's wire format: a route, a delimiter, a signature, and then the header, the
 * parent's header, the metadata and the content, each as JSON.
 */
public final class Channel {
  public static final String PROTOCOL_VERSION = "5.3";

  private static final byte[] DELIMITER = "<IDS|MSG>".getBytes(UTF_8);
  private static final int SIGNED_FRAMES = 4;
  private static final Gson GSON = new GsonBuilder().disableHtmlEscaping().create();

  /** Python reads at most microseconds. */
  private static final DateTimeFormatter DATE =
      new DateTimeFormatterBuilder().appendInstant(6).toFormatter();

  /** A front end learns of a restart from a change in this. */
  private static final String SESSION = UUID.randomUUID().toString();

  private final ZMQ.Socket socket;
  private final Function<List<byte[]>, byte[]> signature;

  Channel(ZMQ.Socket socket, Function<List<byte[]>, byte[]> signature) {
    this.socket = socket;
    this.signature = signature;
  }

  /** Whether a message arrives within this time. */
  public boolean hasMessage(int millis) {
    for (int i = 0; i < millis && (socket.getEvents() & ZMQ.Poller.POLLIN) == 0; i++) {
      LockSupport.parkNanos(1_000_000);
    }
    return (socket.getEvents() & ZMQ.Poller.POLLIN) != 0;
  }

  /**
   * Waits for a message.
   *
   * @throws SecurityException if it is not whole, or not signed with the connection's key
   */
  public Message read() {
    List<byte[]> frames = new ArrayList<>();
    do {
      frames.add(socket.recv());
    } while (socket.hasReceiveMore());
    List<byte[]> route = frames.stream().takeWhile(f -> !Arrays.equals(f, DELIMITER)).toList();
    List<byte[]> signed = frames.stream().skip(route.size() + 2).limit(SIGNED_FRAMES).toList();
    if (signed.size() < SIGNED_FRAMES
        || !MessageDigest.isEqual(signature.apply(signed), frames.get(route.size() + 1))) {
      throw new SecurityException("A message had an invalid signature.");
    }
    return new Message(route, json(signed.get(0)), json(signed.get(2)), json(signed.get(3)));
  }

  /** Sends content, as JSON, to the sender of a request. */
  public void reply(Message request, String type, Object content) {
    send(request.route(), request, type, Map.of(), content);
  }

  /** Sends content, as JSON, to every front end. */
  public void publish(
      @Nullable Message parent, String type, Map<String, ?> metadata, Object content) {
    send(List.of(type.getBytes(UTF_8)), parent, type, metadata, content);
  }

  private synchronized void send(
      List<byte[]> route,
      @Nullable Message parent,
      String type,
      Map<String, ?> metadata,
      Object content) {
    Map<String, String> header =
        Map.of(
            "msg_id",
            UUID.randomUUID().toString(),
            "session",
            SESSION,
            "username",
            "kernel",
            "date",
            DATE.format(Instant.now()),
            "msg_type",
            type,
            "version",
            PROTOCOL_VERSION);
    List<byte[]> signed =
        Stream.of(header, parent == null ? Map.of() : parent.header(), metadata, content)
            .map(part -> GSON.toJson(part).getBytes(UTF_8))
            .toList();
    byte[] digest = signature.apply(signed);
    route.forEach(socket::sendMore);
    socket.sendMore(DELIMITER);
    socket.sendMore(digest);
    signed.subList(0, SIGNED_FRAMES - 1).forEach(socket::sendMore);
    socket.send(signed.get(SIGNED_FRAMES - 1));
  }

  private static JsonObject json(byte[] frame) {
    return JsonParser.parseString(new String(frame, UTF_8)).getAsJsonObject();
  }
}
