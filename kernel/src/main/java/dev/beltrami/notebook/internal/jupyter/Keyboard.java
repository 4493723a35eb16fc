package dev.beltrami.notebook.internal.jupyter;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Supplier;

/** Standard input, which asks the client for a line whenever the last one is used up. */
final class Keyboard extends InputStream {
  /** What clients send for Ctrl-D. */
  private static final String END = "\u0004";

  private final Supplier<Future<String>> prompt;
  private volatile ByteArrayInputStream line = new ByteArrayInputStream(new byte[0]);

  Keyboard(Supplier<Future<String>> prompt) {
    this.prompt = prompt;
  }

  /** So that one cell does not read what was typed for another. */
  void discard() {
    line = new ByteArrayInputStream(new byte[0]);
  }

  @Override
  public int read() throws IOException {
    return filled().read();
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    return length == 0 ? 0 : filled().read(target, offset, length);
  }

  @Override
  public int available() {
    return line.available();
  }

  private ByteArrayInputStream filled() throws IOException {
    if (line.available() == 0) {
      Future<String> answer = prompt.get();
      try {
        String typed = answer.get();
        line = new ByteArrayInputStream(Frames.bytes(typed.equals(END) ? "" : typed + "\n"));
      } catch (InterruptedException | ExecutionException stopped) {
        answer.cancel(false);
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("The prompt was interrupted.");
      }
    }
    return line;
  }
}
