/** Notebook files, and what a cell leaves in them. Not part of the API. */
@NullMarked
package dev.beltrami.notebook.internal.document;

import org.jspecify.annotations.NullMarked;
