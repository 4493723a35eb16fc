/** Edge lists, from files and from arrays. */
@NullMarked
package dev.beltrami.graphs.internal.io;

import org.jspecify.annotations.NullMarked;
