package dev.beltrami.testkit;

import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.beltrami.BeltramiException;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedFiles;

/** What the contracts ask of anything that is {@link Savable}. */
final class SavingChecks {
  static final String LESSON =
      "savedForm() must hold every setting, and the reader of its SavedType must apply each.";

  private static final String NOT_SAVABLE = " does not implement Savable";

  private SavingChecks() {}

  /** The thing after saving and loading. The test is skipped unless all its parts are savable. */
  static <T> T reloaded(T thing, Class<T> type) {
    assumeTrue(thing instanceof Savable, thing + NOT_SAVABLE);
    T loaded;

    try {
      loaded = SavedFiles.fromBytes(SavedFiles.toBytes((Savable) thing), type);
    } catch (BeltramiException failure) {
      // A sum, for one, is Savable even if the plugin of one of its terms knows nothing of saving.
      assumeFalse(String.valueOf(failure.getMessage()).contains(NOT_SAVABLE), failure.getMessage());
      throw new AssertionError(failure.getMessage() + " " + LESSON, failure);
    }
    Checks.require(
        loaded.toString().equals(thing.toString()), thing + " is loaded as " + loaded, LESSON);
    return loaded;
  }
}
