/**
 * Evaluates cells of Java. The Jupyter kernel and the headless runner share it. Only {@link
 * dev.beltrami.cells.Cells} is for users.
 */
@NullMarked
package dev.beltrami.cells;

import org.jspecify.annotations.NullMarked;
