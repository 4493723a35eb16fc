/** Dots, lines, arrows and ellipses on surfaces and maps. Not part of the API. */
@NullMarked
package dev.beltrami.figures.internal.marks;

import org.jspecify.annotations.NullMarked;
