/** Writes tables as CSV, Markdown and LaTeX. */
@NullMarked
package dev.beltrami.data.internal.output;

import org.jspecify.annotations.NullMarked;
