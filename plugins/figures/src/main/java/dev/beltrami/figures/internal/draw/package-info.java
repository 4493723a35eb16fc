/** What every figure draws with: ranges, shapes, text and colours. Not part of the API. */
@NullMarked
package dev.beltrami.figures.internal.draw;

import org.jspecify.annotations.NullMarked;
