package dev.beltrami;

/**
 * Reports bad input, or work that cannot be done. The message names the cause and, where possible,
 * says what to do.
 */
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
