/** Turns values, tables and progress into text and HTML. Not part of the API. */
@NullMarked
package dev.beltrami.notebook.internal.render;

import org.jspecify.annotations.NullMarked;
