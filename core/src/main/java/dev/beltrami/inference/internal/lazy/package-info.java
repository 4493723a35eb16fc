/** Values that are computed when they are first needed. */
@NullMarked
package dev.beltrami.inference.internal.lazy;

import org.jspecify.annotations.NullMarked;
