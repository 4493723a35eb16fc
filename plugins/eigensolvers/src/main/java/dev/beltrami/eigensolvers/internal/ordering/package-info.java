/** Orders of elimination that keep a sparse factor small. */
@NullMarked
package dev.beltrami.eigensolvers.internal.ordering;

import org.jspecify.annotations.NullMarked;
