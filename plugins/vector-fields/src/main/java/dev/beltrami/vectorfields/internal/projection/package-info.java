/** Vector fields that are projected from scalar ones, and their parts. */
@NullMarked
package dev.beltrami.vectorfields.internal.projection;

import org.jspecify.annotations.NullMarked;
