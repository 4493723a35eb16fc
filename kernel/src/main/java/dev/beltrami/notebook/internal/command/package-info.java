/**
 * The {@code beltrami} command. Its subcommands and options are stable; these classes are not API.
 */
@NullMarked
package dev.beltrami.notebook.internal.command;

import org.jspecify.annotations.NullMarked;
