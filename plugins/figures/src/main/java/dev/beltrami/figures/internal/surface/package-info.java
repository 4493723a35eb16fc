/** Lit surfaces, as still pictures and in the browser. Not part of the API. */
@NullMarked
package dev.beltrami.figures.internal.surface;

import org.jspecify.annotations.NullMarked;
