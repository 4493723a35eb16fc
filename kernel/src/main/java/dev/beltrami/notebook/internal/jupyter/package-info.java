/** The Jupyter kernel. Not part of the API. */
@NullMarked
package dev.beltrami.notebook.internal.jupyter;

import org.jspecify.annotations.NullMarked;
