package org.mhdm.internal.imagej.menu;

import ij.ImagePlus;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.mhdm.commands.SimulateBlur;
import org.mhdm.internal.imagej.dialog.Field;
import org.mhdm.internal.imagej.dialog.Form;
import org.mhdm.internal.study.Arguments;
import org.mhdm.internal.study.Parameter;
import org.mhdm.internal.study.Simulation;

/** MHDM Simulate Blur... */
public final class SimulateEntry extends MenuCommand {
  public SimulateEntry() {
    super("MHDM Simulate Blur...");
  }

  @Override
  protected Map<String, String> ask() {
    String introduction =
        "Blurs a copy of "
            + image().getTitle()
            + " and adds noise, for a test with a known answer.";
    Predicate<Parameter<?>> basic =
        parameter -> parameter.key().matches("blur|width|noise|photons|seed");
    return Form.ask(
        () ->
            new Form(
                    title(),
                    Field.of(Simulation.PARAMETERS, basic),
                    Field.of(Simulation.PARAMETERS, basic.negate()),
                    options -> new Arguments(Simulation.PARAMETERS, options))
                .withIntroduction(introduction));
  }

  @Override
  protected List<ImagePlus> execute(Map<String, String> options) {
    return images(call(SimulateBlur.class, image(), options));
  }
}
