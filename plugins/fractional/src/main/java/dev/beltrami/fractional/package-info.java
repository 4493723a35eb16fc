/** Fractional Brownian fields. */
@NullMarked
package dev.beltrami.fractional;

import org.jspecify.annotations.NullMarked;
