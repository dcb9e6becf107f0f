package org.lieavg.internal.kernel;

import io.github.spencerpark.jupyter.channels.JupyterConnection;
import io.github.spencerpark.jupyter.channels.ShellChannel;
import io.github.spencerpark.jupyter.channels.ShellHandler;
import io.github.spencerpark.jupyter.channels.ShellReplyEnvironment;
import io.github.spencerpark.jupyter.channels.StdinChannel;
import io.github.spencerpark.jupyter.kernel.KernelConnectionProperties;
import io.github.spencerpark.jupyter.messages.Message;
import io.github.spencerpark.jupyter.messages.MessageType;
import java.security.GeneralSecurityException;
import java.util.ArrayDeque;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.locks.LockSupport;
import org.zeromq.ZMQ;

/**
 * The base kernel's sockets, served by loops that survive anything. Its own loops end at a wrongly
 * signed message or an {@code Error}, and sleep between messages.
 */
final class Connection extends JupyterConnection {
  private static final int QUIET_MILLIS = 50;
  private static final long FAREWELL_NANOS = 200_000_000L;

  private final KernelConnectionProperties properties;
  private final Queue<Message<?>> behindError = new ArrayDeque<>();

  Connection(KernelConnectionProperties properties) throws GeneralSecurityException {
    super(properties);
    this.properties = properties;
  }

  StdinChannel stdin() {
    return stdin;
  }

  void serve() {
    // By default ZeroMQ drops messages once a thousand are waiting.
    iopub.setSndHWM(0);
    iopub.bind(properties);
    stdin.bind(properties);
    heartbeat.bind(address(properties.getHbPort()));
    control.bind(address(properties.getControlPort()));
    shell.bind(address(properties.getShellPort()));
    Log.repeat("heartbeat", () -> heartbeat.send(heartbeat.recv()));
    Log.repeat("control", () -> handle(control, control.readMessage()));
    Log.repeat("shell", this::serveShell);
  }

  /**
   * Marks the cells that are already waiting as not to be run. Called before the error's reply is
   * sent, so that a cell sent in answer to it does run.
   */
  void abortWaiting() {
    while (hasMessage(shell, QUIET_MILLIS)) {
      try {
        behindError.add(shell.readMessage());
      } catch (SecurityException e) {
        Log.line(e.toString());
      }
    }
  }

  /** Whether a message arrives within this time. */
  static boolean hasMessage(ZMQ.Socket socket, int millis) {
    for (int i = 0; i < millis && (socket.getEvents() & ZMQ.Poller.POLLIN) == 0; i++) {
      LockSupport.parkNanos(1_000_000);
    }
    return (socket.getEvents() & ZMQ.Poller.POLLIN) != 0;
  }

  /** Replies with content for which the base kernel's classes lack fields. */
  @SuppressWarnings("unchecked")
  static void reply(ShellReplyEnvironment env, MessageType<?> type, Map<String, ?> content) {
    env.reply(new Message<>(env.getContext(), (MessageType<Object>) type, content));
  }

  private void serveShell() {
    Message<?> message = behindError.poll();
    if (message == null) {
      handle(shell, shell.readMessage());
    } else if (Objects.equals(message.getHeader().getType(), MessageType.EXECUTE_REQUEST)) {
      ShellReplyEnvironment env = prepareReplyEnv(shell, message);
      env.setStatusBusy();
      reply(env, MessageType.EXECUTE_REPLY, Map.of("status", "aborted"));
      env.setStatusIdle();
    } else {
      handle(shell, message);
    }
  }

  private <T> void handle(ShellChannel channel, Message<T> message) {
    ShellHandler<T> handler = getHandler(message.getHeader().getType());
    if (handler == null) {
      return;
    }
    ShellReplyEnvironment env = prepareReplyEnv(channel, message);
    try {
      handler.handle(env, message);
    } finally {
      env.resolveDeferrals();
    }
    if (env.isMarkedForShutdown()) {
      // Another thread sends the reply.
      LockSupport.parkNanos(FAREWELL_NANOS);
      System.exit(0);
    }
  }

  private String address(int port) {
    return properties.getTransport() + "://" + properties.getIp() + ":" + port;
  }
}
