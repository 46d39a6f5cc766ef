package org.mhdm.commands;

import ij.ImagePlus;
import org.mhdm.internal.imagej.Images;
import org.mhdm.internal.imagej.MacroOptions;
import org.mhdm.internal.imagej.explore.Export;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** The export of MHDM Explore Scales: a run's scales up to a step, each with a weight. */
@Plugin(type = Command.class, label = "MHDM Mix Scales", headless = true, visible = false)
public final class MixScales implements Command {
  /** Any image that {@link Deconvolve} gave. */
  @Parameter(persist = false)
  private ImagePlus image;

  /** As in a macro, such as {@code step=5 weights=1/1/1.5}. */
  @Parameter(required = false, persist = false)
  private String options = "";

  @SuppressWarnings("UnusedVariable") // SciJava reads it
  @Parameter(type = ItemIO.OUTPUT)
  private ImagePlus mix;

  @Override
  public void run() {
    Images.require(image, "image");
    mix = Export.of(image, MacroOptions.parse(options));
  }
}
