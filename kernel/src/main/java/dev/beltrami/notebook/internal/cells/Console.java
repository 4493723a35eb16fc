package dev.beltrami.notebook.internal.cells;

import dev.beltrami.Progress;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for standard output and error, for every thread and for good. Text is gathered for a
 * moment, so that a loop of prints makes a few messages, and is always UTF-8. Progress goes out by
 * the same clock.
 */
final class Console implements AutoCloseable {
  private static final int PAUSE_MILLISECONDS = 50;
  private static final int PAUSES_BETWEEN_BARS = 4;
  private static final Duration SHORT_WORK = Duration.ofSeconds(1);
  private static final int MOST_BARS = 3;
  private static final int MOST_CHARACTERS = 1 << 16;

  private final Outputs outputs;
  private final PrintStream realOut = System.out;
  private final PrintStream realErr = System.err;
  private final StringBuilder pending = new StringBuilder();
  private final Thread timer = new Thread(this::flushRegularly, "beltrami-console");
  private String pendingStream = "stdout";

  /** What was under way before this cell, and is none of its business. Null between cells. */
  private @Nullable List<Progress> earlier;

  private boolean barsShown;

  Console(Outputs outputs) {
    this.outputs = outputs;
    System.setOut(new PrintStream(new Decoder("stdout"), false, StandardCharsets.UTF_8));
    System.setErr(new PrintStream(new Decoder("stderr"), false, StandardCharsets.UTF_8));
    timer.setDaemon(true);
    timer.start();
  }

  private void flushRegularly() {
    try {
      for (long pause = 0; ; pause++) {
        Thread.sleep(PAUSE_MILLISECONDS);
        tick(pause % PAUSES_BETWEEN_BARS == 0);
      }
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized void tick(boolean withBars) {
    try {
      flush();
      if (withBars) {
        showBars();
      }
    } catch (OutOfMemoryError full) {
      // The cell that filled the heap reports it, and this thread must outlive that.
    }
  }

  private void showBars() {
    List<Progress> others = earlier;
    List<Progress> running =
        others == null
            ? List.of()
            : Progress.running().stream()
                .filter(
                    progress ->
                        !others.contains(progress) && progress.elapsed().compareTo(SHORT_WORK) > 0)
                .limit(MOST_BARS)
                .toList();
    if (barsShown || !running.isEmpty()) {
      outputs.progress(running);
    }
    barsShown = !running.isEmpty();
  }

  synchronized void beginCell() {
    earlier = Progress.running();
  }

  synchronized void endCell() {
    flush();
    earlier = null;
    showBars();
  }

  private synchronized void append(String stream, CharSequence text) {
    if (!stream.equals(pendingStream) || pending.length() > MOST_CHARACTERS) {
      flush();
    }
    pendingStream = stream;
    pending.append(text);
  }

  synchronized void flush() {
    if (pending.length() > 0) {
      String text = pending.toString();
      pending.setLength(0);
      outputs.stream(pendingStream, text);
    }
  }

  /** Gives other output its turn, after what has been printed. */
  synchronized void send(Consumer<Outputs> action) {
    flush();
    action.accept(outputs);
  }

  @Override
  public synchronized void close() {
    flush();
    timer.interrupt();
    System.setOut(realOut);
    System.setErr(realErr);
  }

  /** Holds back the bytes of a character until it is whole. */
  private final class Decoder extends OutputStream {
    private final String stream;
    private final CharsetDecoder decoder =
        StandardCharsets.UTF_8.newDecoder().onMalformedInput(CodingErrorAction.REPLACE);
    private ByteBuffer held = ByteBuffer.allocate(0);

    Decoder(String stream) {
      this.stream = stream;
    }

    @Override
    public void write(int value) {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
      held =
          ByteBuffer.allocate(held.remaining() + length)
              .put(held)
              .put(bytes, offset, length)
              .flip();
      CharBuffer text = CharBuffer.allocate(held.remaining());
      decoder.decode(held, text, false);
      append(stream, text.flip());
    }
  }
}
