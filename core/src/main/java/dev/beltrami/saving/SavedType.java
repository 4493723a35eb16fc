package dev.beltrami.saving;

import java.util.function.Function;

/**
 * A kind of {@link Savable} thing that a plugin can rebuild. Files name it, and never a class.
 *
 * @param name the {@linkplain SavedForm#type type} of its forms. No other installed plugin may have
 *     it, and it must stay the same in later releases
 * @param reader rebuilds it. The form may come from any file, so the reader should check its values
 *     as a public factory does
 */
public record SavedType(String name, Function<SavedForm, ?> reader) {}
