package org.lieavg.internal.kernel;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.kernel.protocol.Channel;
import org.lieavg.internal.kernel.protocol.Message;

/** {@code System.in} for cells: asks the front end for a line, and can be interrupted meanwhile. */
final class Keyboard extends InputStream {
  private final Channel channel;
  private final Output output;
  private final Executor socketThread = Executors.newSingleThreadExecutor();
  private volatile @Nullable Message cell;
  private volatile ByteArrayInputStream line = new ByteArrayInputStream(new byte[0]);

  Keyboard(Channel channel, Output output) {
    this.channel = channel;
    this.output = output;
  }

  /** Asks on behalf of this cell; with null, the input is at its end. */
  void askFor(@Nullable Message next) {
    cell = next;
  }

  @Override
  public int read() throws IOException {
    return refilled().read();
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    return length == 0 ? 0 : refilled().read(into, offset, length);
  }

  @Override
  public int available() {
    return line.available();
  }

  private ByteArrayInputStream refilled() throws IOException {
    Message asking = cell;
    if (line.available() == 0 && asking != null) {
      var answer = new CompletableFuture<String>();
      socketThread.execute(() -> ask(asking, answer));
      try {
        line = new ByteArrayInputStream((answer.get() + "\n").getBytes(UTF_8));
      } catch (InterruptedException e) {
        answer.cancel(false);
        throw new CancellationException("Interrupted.");
      } catch (ExecutionException e) {
        throw new IOException("The front end's answer could not be read.", e);
      }
    }
    return line;
  }

  private void ask(Message asking, CompletableFuture<String> answer) {
    try {
      // An answer to a question that was interrupted.
      while (channel.hasMessage(0)) {
        channel.read();
      }
      output.flush();
      channel.reply(asking, "input_request", Map.of("prompt", "", "password", false));
      while (!answer.isDone()) {
        if (channel.hasMessage(20)) {
          answer.complete(channel.read().text("value", ""));
        }
      }
    } catch (RuntimeException e) {
      answer.completeExceptionally(e);
    }
  }
}
