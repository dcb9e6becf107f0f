package org.lieavg.internal.kernel;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.spencerpark.jupyter.channels.JupyterSocket;
import io.github.spencerpark.jupyter.messages.ContentType;
import io.github.spencerpark.jupyter.messages.Message;
import io.github.spencerpark.jupyter.messages.MessageContext;
import io.github.spencerpark.jupyter.messages.publish.PublishStream;
import io.github.spencerpark.jupyter.messages.publish.PublishStream.StreamType;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * All that cells print and display, in order. It is sent in batches, and a cell that writes faster
 * than a Jupyter server passes on (1 MB or 1,000 messages a second) waits rather than lose output.
 * A cell's thread only queues, because interrupting a thread inside ZeroMQ can break the socket.
 */
final class Output {
  private static final long BATCH_NANOS = 50_000_000L;
  private static final int BATCH_BYTES = 36_000;
  private static final int BATCH_MESSAGES = 40;

  private record Text(MessageContext cell, StreamType stream, StringBuilder text)
      implements Supplier<Message<?>> {
    @Override
    public Message<?> get() {
      return new Message<>(
          cell, PublishStream.MESSAGE_TYPE, new PublishStream(stream, text.toString()));
    }
  }

  private final JupyterSocket iopub;
  private final Object sending = new Object();
  private List<Supplier<Message<?>>> batch = new ArrayList<>();
  private int bytes;
  private @Nullable MessageContext cell;

  Output(JupyterSocket iopub) {
    this.iopub = iopub;
    Log.repeat(
        "output",
        () -> {
          LockSupport.parkNanos(BATCH_NANOS);
          flush();
        });
  }

  /** Sends what follows to this cell, even after it has ended; with null, to nowhere. */
  synchronized void directTo(@Nullable MessageContext next) {
    cell = next;
  }

  synchronized <T extends ContentType<T>> void publish(T content) {
    awaitRoom(BATCH_MESSAGES);
    if (cell != null) {
      Message<T> message = new Message<>(cell, content.getType(), content);
      batch.add(() -> message);
    }
  }

  void flush() {
    synchronized (sending) {
      take().forEach(message -> iopub.sendMessage(message.get()));
    }
  }

  PrintStream stream(StreamType type) {
    return new PrintStream(new Decoder(type), false, UTF_8);
  }

  private synchronized List<Supplier<Message<?>>> take() {
    if (batch.isEmpty()) {
      return List.of();
    }
    List<Supplier<Message<?>>> taken = batch;
    batch = new ArrayList<>();
    bytes = 0;
    notifyAll();
    return taken;
  }

  private synchronized void print(StreamType stream, CharSequence text, int length) {
    awaitRoom(Integer.MAX_VALUE);
    if (cell == null || text.isEmpty()) {
      return;
    }
    bytes += length;
    // In a flood of alternating lines, stdout and stderr each keep only their own order.
    int reach = batch.size() < BATCH_MESSAGES ? 1 : 2;
    for (int i = batch.size() - 1; i >= Math.max(0, batch.size() - reach); i--) {
      if (!(batch.get(i) instanceof Text last) || last.cell() != cell) {
        break;
      } else if (last.stream() == stream) {
        last.text().append(text);
        return;
      }
    }
    batch.add(new Text(cell, stream, new StringBuilder(text)));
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
    private final StreamType stream;
    private final ByteBuffer undecoded = ByteBuffer.allocate(4096);
    private final CharBuffer decoded = CharBuffer.allocate(undecoded.capacity());
    private final CharsetDecoder decoder =
        UTF_8.newDecoder().onMalformedInput(CodingErrorAction.REPLACE);

    Decoder(StreamType stream) {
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
