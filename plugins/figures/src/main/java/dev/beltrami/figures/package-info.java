/** Pictures of fields on surfaces, and charts. They need no display, GPU or installed font. */
@NullMarked
package dev.beltrami.figures;

import org.jspecify.annotations.NullMarked;
