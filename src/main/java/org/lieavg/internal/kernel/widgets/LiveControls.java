package org.lieavg.internal.kernel.widgets;

import io.github.spencerpark.jupyter.kernel.display.DisplayData;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lieavg.InputException;
import org.lieavg.explore.Explorer;
import org.lieavg.internal.Internals;
import org.lieavg.internal.chart.ChartDisplay;
import org.lieavg.internal.explore.Exploration;
import org.lieavg.internal.kernel.display.Displays;
import org.lieavg.internal.kernel.protocol.Message;
import org.lieavg.internal.kernel.shell.CellException;
import org.lieavg.internal.kernel.shell.CellThread;

/**
 * The explorers that a notebook shows. A move runs in the kernel as a cell does, in turn with them.
 */
public final class LiveControls {
  /** An explorer on the page. */
  private record Shown(
      String cellId, Exploration exploration, ControlPanel panel, LivePicture picture) {}

  /** What a picture's function gave, and its outputs, of which that value's is the first. */
  private record Drawing(@Nullable Object value, List<DisplayData> outputs) {}

  /** A move sends a chart without its still picture, which follows after this long a rest. */
  private static final int REST_MILLIS = 300;

  private final Outlet outlet;
  private final Displays displays;
  private final List<Shown> shown = new CopyOnWriteArrayList<>();
  private final Executor afterRest =
      CompletableFuture.delayedExecutor(REST_MILLIS, TimeUnit.MILLISECONDS);

  public LiveControls(Outlet outlet, Displays displays) {
    this.outlet = outlet;
    this.displays = displays;
  }

  /** Shows an explorer under a cell. Called on that cell's own thread. */
  public void show(Explorer explorer, Message cell) {
    if (outlet.isCapturing()) {
      throw new InputException(
          "An explorer cannot show another. Give the outer one all the sliders.");
    }
    var exploration = new Exploration(Internals.of(explorer));
    var picture = new LivePicture(outlet, cell);
    Drawing first = draw(exploration, picture, true);
    var own =
        new Shown(cell.cellId(), exploration, new ControlPanel(outlet, cell, exploration), picture);
    picture.show(cell, exploration.settings(), first.outputs());
    shown.add(own);
  }

  /** Closes the controls of a cell that is run again, if the front end says which cell it is. */
  public void forget(Message cell) {
    for (Shown own : shown) {
      if (!own.cellId().isEmpty() && own.cellId().equals(cell.cellId())) {
        own.panel().close(cell);
        shown.remove(own);
      }
    }
  }

  /** The open comms, for the reply to a comm_info_request. */
  public Map<String, Map<String, String>> comms(Message request) {
    return shown.stream()
        .filter(own -> request.text("target_name", Widget.TARGET).equals(Widget.TARGET))
        .flatMap(own -> own.panel().ids().stream())
        .collect(Collectors.toMap(id -> id, id -> Map.of("target_name", Widget.TARGET)));
  }

  /** Answers a comm_msg. */
  public void receive(Message request) {
    String id = request.text("comm_id", "");
    var data =
        new Message(request.route(), request.header(), request.metadata(), request.object("data"));
    for (Shown own : shown.stream().filter(each -> each.panel().ids().contains(id)).toList()) {
      if (data.text("method", "").equals("request_state")) {
        own.panel().restore(request, id, own.picture());
      } else if (own.panel().change(request, id, data.object("state"))) {
        redraw(own, request);
      }
    }
  }

  private void redraw(Shown own, Message move) {
    LivePicture picture = own.picture();
    Drawing drawn;
    CellThread.inCell(true);
    try {
      drawn =
          (Drawing)
              Objects.requireNonNull(
                  CellThread.call(() -> draw(own.exploration(), picture, false)));
    } catch (ExecutionException e) {
      drawn = failed(Objects.requireNonNullElse(e.getCause(), e));
    } finally {
      CellThread.inCell(false);
      // An interrupt may have left the drawing behind.
      outlet.captureInto(null);
    }
    picture.show(move, own.exploration().settings(), drawn.outputs());
    addStill(picture, move, drawn);
  }

  private void addStill(LivePicture picture, Message move, Drawing drawn) {
    afterRest.execute(
        () -> {
          if (ChartDisplay.frames(drawn.value()).isPresent() && picture.shows(drawn.outputs())) {
            picture.complete(
                move, drawn.outputs(), displays.render(drawn.value(), picture.key(), true));
          }
        });
  }

  private Drawing draw(Exploration exploration, LivePicture picture, boolean withStill) {
    var capture = new Capture();
    outlet.captureInto(capture);
    Drawing drawn;
    try {
      Object value = exploration.draw();
      boolean nothing = value == null || capture.hasDisplay(value);
      drawn =
          new Drawing(
              value,
              nothing ? List.of() : List.of(displays.render(value, picture.key(), withStill)));
    } catch (CancellationException e) {
      throw e;
    } catch (RuntimeException e) {
      drawn = failed(e);
    } finally {
      outlet.captureInto(null);
    }
    return new Drawing(
        drawn.value(),
        Stream.concat(drawn.outputs().stream(), capture.outputs().stream()).toList());
  }

  private static Drawing failed(Throwable failure) {
    List<String> reason = CellException.thrown(failure, List.of()).traceback();
    return new Drawing(null, List.of(Capture.alarming(String.join("\n", reason))));
  }
}
