package dev.beltrami.saving;

import dev.beltrami.BeltramiException;

/**
 * Something that can be written to a file, such as a manifold, a kernel or a likelihood. Its plugin
 * must also list a {@link SavedType} that rebuilds it.
 */
public interface Savable {
  /**
   * Describes this object as plain data, from which its {@link SavedType} can rebuild it.
   *
   * @throws BeltramiException if plain data cannot describe it. The message should say what to do
   */
  SavedForm savedForm();
}
