package dev.beltrami.saving.internal.zip;

/** Why a file cannot be loaded. The message goes on from the file's name. */
public final class Unreadable extends RuntimeException {
  private static final long serialVersionUID = 1;

  public Unreadable(String predicate) {
    super(predicate);
  }

  public Unreadable(String predicate, Throwable cause) {
    super(predicate, cause);
  }

  static Unreadable foreign(String reason) {
    return new Unreadable("is not a saved Beltrami model: " + reason + ".");
  }

  public static Unreadable damaged(String reason) {
    return new Unreadable("is damaged: " + reason + ". Use another copy, or save it again.");
  }

  public static Unreadable oversized(String reason) {
    return new Unreadable("is oversized: " + reason + ".");
  }

  public static Unreadable newer(String reason, String software) {
    return new Unreadable(
        "was saved by a newer release: %s. Update %s to load it.".formatted(reason, software));
  }
}
