/** The eigensolvers {@code dense} and {@code slicing}. */
@NullMarked
package dev.beltrami.eigensolvers;

import org.jspecify.annotations.NullMarked;
