/** The native dense back end. */
@NullMarked
package dev.beltrami.openblas;

import org.jspecify.annotations.NullMarked;
