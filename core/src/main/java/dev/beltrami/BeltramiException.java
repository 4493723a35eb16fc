package dev.beltrami;

/** Bad input, or work that cannot be done. The message names the cause and, if known, the cure. */
public final class BeltramiException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** An error whose message names the cause, in whole sentences. */
  public BeltramiException(String message) {
    super(message);
  }

  /** The same, with the failure that led to it. */
  public BeltramiException(String message, Throwable cause) {
    super(message, cause);
  }
}
