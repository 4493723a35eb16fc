package dev.beltrami.notebook.internal.document;

import dev.beltrami.BeltramiException;

/** A number that a notebook should give again, to within an absolute tolerance. */
public record KeyResult(String name, double value, double tolerance) {
  public KeyResult {
    if (name.isBlank()) {
      throw new BeltramiException("A key result needs a name.");
    } else if (!Double.isFinite(value)) {
      throw new BeltramiException(
          "The key result \"" + name + "\" is " + value + ", but must be a finite number.");
    } else if (!Double.isFinite(tolerance) || tolerance < 0) {
      throw new BeltramiException(
          "The tolerance of \""
              + name
              + "\" must be finite and at least 0, but is "
              + tolerance
              + ".");
    }
  }
}
