/** Runs notebooks and scripts without Jupyter. Not part of the API. */
@NullMarked
package dev.beltrami.notebook.internal.runner;

import org.jspecify.annotations.NullMarked;
