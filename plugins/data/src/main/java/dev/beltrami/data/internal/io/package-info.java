/** Files as sources and targets, and the binary numbers in them. */
@NullMarked
package dev.beltrami.data.internal.io;

import org.jspecify.annotations.NullMarked;
