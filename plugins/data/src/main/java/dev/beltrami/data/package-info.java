/** Tables and grids, in and out. */
@NullMarked
package dev.beltrami.data;

import org.jspecify.annotations.NullMarked;
