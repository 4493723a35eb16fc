package dev.beltrami.cells;

import dev.beltrami.plugin.Display;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;

/**
 * Stands in for standard output and error, for every thread and for good. Text is gathered for a
 * moment, so that a loop of prints makes a few messages, and is always UTF-8.
 */
final class Console implements AutoCloseable {
  private static final int PAUSE_MILLISECONDS = 50;
  private static final int MOST_CHARACTERS = 1 << 16;

  private final Outputs outputs;
  private final PrintStream realOut = System.out;
  private final PrintStream realErr = System.err;
  private final StringBuilder pending = new StringBuilder();
  private final Thread timer = new Thread(this::flushRegularly, "beltrami-console");
  private String pendingStream = "stdout";

  Console(Outputs outputs) {
    this.outputs = outputs;
    System.setOut(new PrintStream(new Decoder("stdout"), false, StandardCharsets.UTF_8));
    System.setErr(new PrintStream(new Decoder("stderr"), false, StandardCharsets.UTF_8));
    timer.setDaemon(true);
    timer.start();
  }

  private void flushRegularly() {
    try {
      while (true) {
        Thread.sleep(PAUSE_MILLISECONDS);
        flush();
      }
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
    }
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
      undisturbed(() -> outputs.stream(pendingStream, text));
    }
  }

  synchronized void display(Display display) {
    flush();
    undisturbed(() -> outputs.display(display));
  }

  /**
   * A cell may print while it is being interrupted, and that would close the channels that carry
   * it.
   */
  private static void undisturbed(Runnable action) {
    boolean interrupted = Thread.interrupted();
    try {
      action.run();
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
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
