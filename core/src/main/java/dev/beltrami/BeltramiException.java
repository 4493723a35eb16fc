package dev.beltrami;

/** Bad input, or work that cannot be done. The message names the cause and, if known, the cure. */
public final class BeltramiException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public BeltramiException(String message) {
    super(message);
  }

  public BeltramiException(String message, Throwable cause) {
    super(message, cause);
  }
}
