/** What the code of a notebook or a script can call. */
@NullMarked
package dev.beltrami.notebook;

import org.jspecify.annotations.NullMarked;
