/** Evaluates cells of Java, for the Jupyter kernel and the headless runner. Not part of the API. */
@NullMarked
package dev.beltrami.notebook.internal.cells;

import org.jspecify.annotations.NullMarked;
