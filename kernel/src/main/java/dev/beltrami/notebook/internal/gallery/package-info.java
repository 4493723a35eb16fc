/** The web pages that show executed notebooks: a gallery, and a page for each. */
@NullMarked
package dev.beltrami.notebook.internal.gallery;

import org.jspecify.annotations.NullMarked;
