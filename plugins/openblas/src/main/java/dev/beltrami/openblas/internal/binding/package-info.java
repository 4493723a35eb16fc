/** The two ways to reach OpenBLAS: the copy in our jars, and one that the system has installed. */
@NullMarked
package dev.beltrami.openblas.internal.binding;

import org.jspecify.annotations.NullMarked;
