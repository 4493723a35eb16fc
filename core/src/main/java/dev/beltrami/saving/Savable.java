package dev.beltrami.saving;

import dev.beltrami.BeltramiException;

/**
 * Something that can be written to a file, such as a manifold, a kernel or a likelihood. Its plugin
 * must also list a {@link SavedType} that rebuilds it.
 */
public interface Savable {
  /**
   * All that is needed to rebuild it, under the name of its {@link SavedType}.
   *
   * @throws BeltramiException with the remedy, if plain data cannot describe it
   */
  SavedForm savedForm();
}
