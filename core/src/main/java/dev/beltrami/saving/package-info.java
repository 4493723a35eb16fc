/** Saved models: how a thing describes itself as plain data, and the files that hold such data. */
@NullMarked
package dev.beltrami.saving;

import org.jspecify.annotations.NullMarked;
