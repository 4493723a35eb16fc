/** How points are saved. */
@NullMarked
package dev.beltrami.geometry.internal.saved;

import org.jspecify.annotations.NullMarked;
