/** JUnit suites that a plugin's tests extend, one for each kind of contribution. */
@NullMarked
package dev.beltrami.testkit;

import org.jspecify.annotations.NullMarked;
