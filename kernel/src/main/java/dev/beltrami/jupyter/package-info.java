/** The Jupyter kernel. Not part of the API. */
@NullMarked
package dev.beltrami.jupyter;

import org.jspecify.annotations.NullMarked;
