package org.lieavg.internal.kernel.widgets;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lieavg.internal.kernel.protocol.Message;

/** The kernel's output, as live controls need it. */
public interface Outlet {
  /** Sends a message to every front end, in turn with what cells print. */
  void send(Message parent, String type, Map<String, ?> metadata, Object content);

  /** Hands all that is printed and displayed to a capture; with null, to its cell again. */
  void captureInto(@Nullable Capture capture);

  boolean isCapturing();
}
