/** What every layer shares: the exception, notices, parallel work and atomic files. */
@NullMarked
package dev.beltrami;

import org.jspecify.annotations.NullMarked;
