/** The container of a saved model: a ZIP file of one JSON text and some .npy arrays. */
@NullMarked
package dev.beltrami.saving.internal.zip;

import org.jspecify.annotations.NullMarked;
