/** Writes PNG, SVG and PDF. Not part of the API. */
@NullMarked
package dev.beltrami.figures.internal.encode;

import org.jspecify.annotations.NullMarked;
