/** What core derives from eigenfunctions: eigenfields and a heat kernel. */
@NullMarked
package dev.beltrami.geometry.internal.spectra;

import org.jspecify.annotations.NullMarked;
