/** Behind eigenpairs: their certification, their storage by component, and their file format. */
@NullMarked
package dev.beltrami.linalg.internal.eigen;

import org.jspecify.annotations.NullMarked;
