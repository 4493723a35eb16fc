/** A plugin with one manifold, one eigensolver and one kernel family. */
@NullMarked
package dev.beltrami.example;

import org.jspecify.annotations.NullMarked;
