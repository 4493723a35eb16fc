/**
 * The {@code beltrami} command. Its subcommands and options are stable; these classes are not API.
 */
@NullMarked
package dev.beltrami.command;

import org.jspecify.annotations.NullMarked;
