package dev.beltrami.notebook.internal.jupyter;

import dev.beltrami.Progress;
import dev.beltrami.notebook.internal.cells.Outputs;
import dev.beltrami.notebook.internal.document.Bundles;
import dev.beltrami.notebook.internal.render.Bars;
import dev.beltrami.plugin.Display;
import io.github.spencerpark.jupyter.messages.MessageType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Sends output to the client, as part of the last cell that was run. That holds after the cell has
 * ended too, since its threads may print later.
 */
final class Frontend implements Outputs {
  private final List<Runnable> early = new ArrayList<>();
  private @Nullable Wire wire;
  private @Nullable Request parent;
  private @Nullable String barId;
  private boolean muted;

  /**
   * What came before the first cell, such as the notice of a broken plugin, is shown in that cell.
   */
  synchronized void beginCell(Wire wire, Request request) {
    this.wire = wire;
    parent = request;
    barId = null;
    early.forEach(Runnable::run);
    early.clear();
  }

  synchronized void mute(boolean muted) {
    this.muted = muted;
  }

  synchronized void publish(MessageType<?> type, Map<String, ?> content) {
    if (wire == null && !muted) {
      early.add(() -> publish(type, content));
    } else if (wire != null && !muted) {
      wire.publish(parent, type, content);
    }
  }

  /** With the HTML that only a live browser can use. */
  static Map<String, Object> fields(Display display) {
    return Bundles.fields(
        display.interactive().map(html -> display.with("text/html", html.get())).orElse(display));
  }

  @Override
  public void stream(String name, String text) {
    publish(MessageType.PUBLISH_STREAM, Map.of("name", name, "text", text));
  }

  @Override
  public void display(Display display) {
    publish(MessageType.PUBLISH_DISPLAY_DATA, fields(display));
  }

  @Override
  public synchronized void clear() {
    barId = null;
    publish(MessageType.PUBLISH_CLEAR_OUTPUT, Map.of("wait", true));
  }

  /** A cell has one place for its bars, which is left empty at the end. */
  @Override
  public synchronized void progress(List<Progress> running) {
    if (barId == null && running.isEmpty()) {
      return;
    }
    MessageType<?> type =
        barId == null ? MessageType.PUBLISH_DISPLAY_DATA : MessageType.PUBLISH_UPDATE_DISPLAY_DATA;
    barId = Objects.requireNonNullElseGet(barId, () -> UUID.randomUUID().toString());
    Map<String, Object> fields = fields(Bars.display(running));
    fields.put("transient", Map.of("display_id", barId));
    publish(type, fields);
  }
}
