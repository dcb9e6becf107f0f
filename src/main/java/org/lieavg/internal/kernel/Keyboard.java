package org.lieavg.internal.kernel;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.spencerpark.jupyter.channels.StdinChannel;
import io.github.spencerpark.jupyter.messages.Message;
import io.github.spencerpark.jupyter.messages.MessageContext;
import io.github.spencerpark.jupyter.messages.reply.InputReply;
import io.github.spencerpark.jupyter.messages.request.InputRequest;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/** {@code System.in} for cells: asks the front end for a line, and can be interrupted meanwhile. */
final class Keyboard extends InputStream {
  private final StdinChannel channel;
  private final Output output;
  private final Executor socketThread = Executors.newSingleThreadExecutor();
  private volatile @Nullable MessageContext cell;
  private volatile ByteArrayInputStream line = new ByteArrayInputStream(new byte[0]);

  Keyboard(StdinChannel channel, Output output) {
    this.channel = channel;
    this.output = output;
  }

  /** Asks on behalf of this cell; with null, the input is at its end. */
  void askFor(@Nullable MessageContext next) {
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
    MessageContext asking = cell;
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

  private void ask(MessageContext asking, CompletableFuture<String> answer) {
    try {
      // An answer to a question that was interrupted.
      while (Connection.hasMessage(channel, 0)) {
        channel.readMessage();
      }
      output.flush();
      channel.sendMessage(
          new Message<>(asking, InputRequest.MESSAGE_TYPE, new InputRequest("", false)));
      while (!answer.isDone()) {
        if (Connection.hasMessage(channel, 20)) {
          answer.complete(channel.readMessage(InputReply.MESSAGE_TYPE).getContent().getValue());
        }
      }
    } catch (RuntimeException e) {
      answer.completeExceptionally(e);
    }
  }
}
