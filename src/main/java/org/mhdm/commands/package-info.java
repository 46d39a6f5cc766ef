/**
 * SciJava commands, for scripts. Each takes its settings as one text, {@code options}, in the words
 * of a macro, and returns its results without showing them. They are not visible, since Fiji's
 * search bar would offer them beside the menu's.
 *
 * <pre>{@code
 * Module run = commands.run(Deconvolve.class, false, "image", imp, "options", "strength=1.5").get();
 * ImagePlus restored = (ImagePlus) run.getOutput("restored");
 * }</pre>
 */
package org.mhdm.commands;
