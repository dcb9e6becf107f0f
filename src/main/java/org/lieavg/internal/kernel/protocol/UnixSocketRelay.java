package org.lieavg.internal.kernel.protocol;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import org.zeromq.ZMQ;

/**
 * ZeroMQ's {@code ipc} transport, which JeroMQ lacks. It is the same stream of bytes as over TCP,
 * so each connection to the Unix socket is copied to and from a port on the loopback interface.
 */
final class UnixSocketRelay {
  private static final String LOOPBACK = "127.0.0.1";
  private static final int BUFFER_BYTES = 1 << 16;

  private UnixSocketRelay() {}

  static void bind(ZMQ.Socket socket, Path file) throws IOException {
    // A restarted kernel finds the socket of the one before.
    if (Files.exists(file) && Files.readAttributes(file, BasicFileAttributes.class).isOther()) {
      Files.delete(file);
    }
    socket.bind("tcp://" + LOOPBACK + ":*");
    String endpoint = socket.getLastEndpoint();
    int port = Integer.parseInt(endpoint.substring(endpoint.lastIndexOf(':') + 1));
    ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
    server.bind(UnixDomainSocketAddress.of(file));
    Log.repeat("ipc", () -> accept(server, new InetSocketAddress(LOOPBACK, port)));
  }

  private static void accept(ServerSocketChannel server, InetSocketAddress target) {
    try {
      SocketChannel outer = server.accept();
      SocketChannel inner = SocketChannel.open(target);
      inner.setOption(StandardSocketOptions.TCP_NODELAY, true);
      new Thread(() -> copy(outer, inner), "ipc in").start();
      new Thread(() -> copy(inner, outer), "ipc out").start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void copy(SocketChannel from, SocketChannel to) {
    ByteBuffer buffer = ByteBuffer.allocateDirect(BUFFER_BYTES);
    try (from;
        to) {
      while (from.read(buffer.clear()) >= 0) {
        buffer.flip();
        while (buffer.hasRemaining()) {
          to.write(buffer);
        }
      }
    } catch (IOException e) {
      // One side has gone, and both are now closed.
    }
  }
}
