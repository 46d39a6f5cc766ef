package loci.plugins.in;

import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;

/** A stand-in with the signatures of Bio-Formats' class, as a user may have left it. */
public final class ImporterOptions {
  public final Set<String> on = new TreeSet<>(Arrays.asList("split channels", "crop"));
  public String id;
  public String order;

  public void setId(String value) {
    id = value;
  }

  public void setStackOrder(String value) {
    order = value;
  }

  public void setQuiet(boolean value) {
    set("quiet", value);
  }

  public void setWindowless(boolean value) {
    set("windowless", value);
  }

  public void setVirtual(boolean value) {
    set("virtual", value);
  }

  public void setOpenAllSeries(boolean value) {
    set("all series", value);
  }

  public void setGroupFiles(boolean value) {
    set("group", value);
  }

  public void setConcatenate(boolean value) {
    set("concatenate", value);
  }

  public void setSplitChannels(boolean value) {
    set("split channels", value);
  }

  public void setSplitFocalPlanes(boolean value) {
    set("split slices", value);
  }

  public void setSplitTimepoints(boolean value) {
    set("split frames", value);
  }

  public void setCrop(boolean value) {
    set("crop", value);
  }

  public void setSpecifyRanges(boolean value) {
    set("ranges", value);
  }

  public void setSwapDimensions(boolean value) {
    set("swap", value);
  }

  public void setShowOMEXML(boolean value) {
    set("xml", value);
  }

  public void setShowROIs(boolean value) {
    set("rois", value);
  }

  public void setAutoscale(boolean value) {
    set("autoscale", value);
  }

  private void set(String name, boolean value) {
    on.remove(name);
    if (value) {
      on.add(name);
    }
  }
}
