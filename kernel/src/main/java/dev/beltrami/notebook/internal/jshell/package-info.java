/**
 * Compiles and runs snippets through JShell, and stops them on an interrupt. Not part of the API.
 */
@NullMarked
package dev.beltrami.notebook.internal.jshell;

import org.jspecify.annotations.NullMarked;
