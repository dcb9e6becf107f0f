package org.lieavg.internal.kernel;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.spencerpark.jupyter.kernel.display.DisplayData;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.kernel.protocol.Channel;
import org.lieavg.internal.kernel.protocol.Log;
import org.lieavg.internal.kernel.protocol.Message;
import org.lieavg.internal.kernel.widgets.Capture;
import org.lieavg.internal.kernel.widgets.Outlet;

/**
 * All that cells print and display, in order. It is sent in batches, and a cell that writes faster
 * than a Jupyter server passes on (1 MB or 1,000 messages a second) waits rather than lose output.
 * A cell's thread only queues, because interrupting a thread inside ZeroMQ can break the socket.
 */
final class Output implements Outlet {
  private static final long BATCH_NANOS = 50_000_000L;
  private static final int BATCH_BYTES = 36_000;
  private static final int BATCH_MESSAGES = 40;

  /** A message that waits to be sent. */
  private record Item(Message cell, String type, Map<String, ?> metadata, Object content) {}

  /** The content of a stream's message, which grows while it waits. */
  private record Text(String name, StringBuilder text) {}

  private final Channel iopub;
  private final Object sending = new Object();
  private List<Item> batch = new ArrayList<>();
  private int bytes;
  private @Nullable Message cell;
  private @Nullable Capture capture;

  Output(Channel iopub) {
    this.iopub = iopub;
    Log.repeat(
        "output",
        () -> {
          LockSupport.parkNanos(BATCH_NANOS);
          flush();
        });
  }

  /** Sends what follows to this cell, even after it has ended; with null, to nowhere. */
  synchronized void directTo(@Nullable Message next) {
    cell = next;
    capture = null;
  }

  synchronized @Nullable Message cell() {
    return cell;
  }

  synchronized void publish(String type, Object content) {
    if (capture != null && content instanceof DisplayData data) {
      capture.display(data);
    } else if (cell != null) {
      send(cell, type, Map.of(), content);
    }
  }

  @Override
  public synchronized void send(
      Message parent, String type, Map<String, ?> metadata, Object content) {
    awaitRoom(BATCH_MESSAGES);
    batch.add(new Item(parent, type, metadata, content));
  }

  @Override
  public synchronized void captureInto(@Nullable Capture next) {
    capture = next;
  }

  @Override
  public synchronized boolean isCapturing() {
    return capture != null;
  }

  void flush() {
    synchronized (sending) {
      take()
          .forEach(
              item -> iopub.publish(item.cell(), item.type(), item.metadata(), item.content()));
    }
  }

  /** The stream that the protocol calls "stdout" or "stderr". */
  PrintStream stream(String name) {
    return new PrintStream(new Decoder(name), false, UTF_8) {
      @Override
      public void print(@Nullable Object value) {
        print(text(value));
      }

      @Override
      public void println(@Nullable Object value) {
        println(text(value));
      }
    };
  }

  /** A value as it is printed: an array by its elements, where Java would give its address. */
  static String text(@Nullable Object value) {
    String wrapped = Arrays.deepToString(new @Nullable Object[] {value});
    return wrapped.substring(1, wrapped.length() - 1);
  }

  private synchronized List<Item> take() {
    if (batch.isEmpty()) {
      return List.of();
    }
    List<Item> taken = batch;
    batch = new ArrayList<>();
    bytes = 0;
    notifyAll();
    return taken;
  }

  private synchronized void print(String stream, CharSequence text, int length) {
    awaitRoom(Integer.MAX_VALUE);
    if (capture != null) {
      capture.print(stream, text);
      return;
    } else if (cell == null || text.isEmpty()) {
      return;
    }
    bytes += length;
    // In a flood of alternating lines, stdout and stderr each keep only their own order.
    int reach = batch.size() < BATCH_MESSAGES ? 1 : 2;
    for (int i = batch.size() - 1; i >= Math.max(0, batch.size() - reach); i--) {
      if (!(batch.get(i).content() instanceof Text last) || batch.get(i).cell() != cell) {
        break;
      } else if (last.name().equals(stream)) {
        last.text().append(text);
        return;
      }
    }
    batch.add(new Item(cell, "stream", Map.of(), new Text(stream, new StringBuilder(text))));
  }

  private void awaitRoom(int messages) {
    try {
      while (bytes >= BATCH_BYTES || batch.size() >= messages) {
        wait();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Holds back the first bytes of a character until the rest are written. */
  private final class Decoder extends OutputStream {
    private final String stream;
    private final ByteBuffer undecoded = ByteBuffer.allocate(4096);
    private final CharBuffer decoded = CharBuffer.allocate(undecoded.capacity());
    private final CharsetDecoder decoder =
        UTF_8.newDecoder().onMalformedInput(CodingErrorAction.REPLACE);

    Decoder(String stream) {
      this.stream = stream;
    }

    @Override
    public void write(int b) {
      write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public synchronized void write(byte[] source, int offset, int length) {
      for (int done = 0; done < length; ) {
        int count = Math.min(length - done, undecoded.remaining());
        decoder.decode(undecoded.put(source, offset + done, count).flip(), decoded.clear(), false);
        undecoded.compact();
        print(stream, decoded.flip(), count);
        done += count;
      }
    }
  }
}
