package org.mhdm.internal.io.ome;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mhdm.internal.image.Acquisition;
import org.mhdm.internal.image.Acquisition.FoldedAxis;
import org.mhdm.internal.image.Acquisition.Quantity;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.text.Lengths;
import org.mhdm.internal.text.Times;

/** Reads when and where an image was taken from its OME-XML. */
final class OmeAcquisition {
  /** The attribute of a Plane that holds each quantity. */
  static final Map<Quantity, String> ATTRIBUTES = new EnumMap<>(Quantity.class);

  private static final List<String> MODULO_ATTRIBUTES =
      Arrays.asList("Type", "TypeDescription", "Unit", "Start", "Step", "End");

  static {
    ATTRIBUTES.put(Quantity.X, "PositionX");
    ATTRIBUTES.put(Quantity.Y, "PositionY");
    ATTRIBUTES.put(Quantity.Z, "PositionZ");
    ATTRIBUTES.put(Quantity.TIME, "DeltaT");
    ATTRIBUTES.put(Quantity.EXPOSURE, "ExposureTime");
  }

  private final ImageInfo info;
  private final Acquisition.Builder found;

  private OmeAcquisition(ImageInfo info) {
    this.info = info;
    found = new Acquisition.Builder(info);
  }

  /** Planes beyond the info's sizes are passed over. */
  static Acquisition read(OmeXml root, OmeXml image, ImageInfo info) {
    OmeAcquisition reader = new OmeAcquisition(info);
    reader
        .found
        .name(image.text("Name"))
        .date(image.child("AcquisitionDate").content())
        .date(image.child("AcquiredDate").content());
    reader.addStageLabel(image.child("StageLabel"));
    reader.addPlanes(image.child("Pixels"));
    reader.addFoldedAxes(root, image);
    return reader.found.build();
  }

  static boolean isPosition(Quantity quantity) {
    return quantity != Quantity.TIME && quantity != Quantity.EXPOSURE;
  }

  /** The label's x and y hold for each plane that has none of its own, and its z for the first. */
  private void addStageLabel(OmeXml label) {
    for (int axis = 0; axis < 3; axis++) {
      Quantity along = Quantity.position(axis);
      double position = value(along, label, along.name());
      for (int plane = 0; plane < (axis < 2 ? info.planes() : 1); plane++) {
        found.set(along, plane, position);
      }
    }
  }

  /** A Plane stands for all the samples of its channel. */
  private void addPlanes(OmeXml pixels) {
    int listed = pixels.children("Channel").size();
    int samples =
        listed > 0
                && info.channels() % listed == 0
                && pixels.child("Channel").number("SamplesPerPixel", 1) > 1
            ? info.channels() / listed
            : 1;
    for (OmeXml plane : pixels.children("Plane")) {
      double c = plane.number("TheC", 0);
      double z = plane.number("TheZ", 0);
      double t = plane.number("TheT", 0);
      if (Math.min(c, Math.min(z, t)) >= 0
          && c < info.channels() / (double) samples
          && z < info.slices()
          && t < info.frames()) {
        int first = info.plane(samples * (int) c, (int) z, (int) t);
        ATTRIBUTES.forEach(
            (quantity, attribute) -> {
              double value = value(quantity, plane, attribute);
              for (int sample = 0; sample < samples; sample++) {
                found.set(quantity, first + sample, value);
              }
            });
      }
    }
  }

  /** Returns an attribute in seconds or micrometres, or a position without a unit as it stands. */
  private double value(Quantity quantity, OmeXml element, String attribute) {
    double number = element.number(attribute, Double.NaN);
    String unit = element.text(attribute + "Unit");
    if (!isPosition(quantity)) {
      return unit.isEmpty() ? number : number * Times.seconds(unit);
    } else if (!Double.isNaN(number) && Double.isNaN(Lengths.microns(unit))) {
      found.withoutUnit(quantity);
    }
    return Lengths.convert(number, unit, Lengths.MICRON);
  }

  /** An annotation is the image's if the image refers to it, or if there is no other image. */
  private void addFoldedAxes(OmeXml root, OmeXml image) {
    Set<String> own =
        Stream.of(image, image.child("Pixels"))
            .flatMap(owner -> owner.children("AnnotationRef").stream())
            .map(ref -> ref.text("ID"))
            .collect(Collectors.toSet());
    boolean alone = root.children("Image").size() == 1;
    for (OmeXml annotation : root.child("StructuredAnnotations").children("XMLAnnotation")) {
      if (alone || own.contains(annotation.text("ID"))) {
        for (char along : "ZTC".toCharArray()) {
          addFoldedAxis(
              along, annotation.child("Value").child("Modulo").child("ModuloAlong" + along));
        }
      }
    }
  }

  /** An axis of length 1 folds nothing. */
  private void addFoldedAxis(char along, OmeXml modulo) {
    List<String> labels =
        modulo.children("Label").stream().map(OmeXml::content).collect(Collectors.toList());
    boolean single =
        labels.isEmpty()
            ? modulo.number("End", Double.NaN) == modulo.number("Start", 0)
            : labels.size() == 1;
    if (modulo.exists() && !single) {
      Map<String, String> attributes = new LinkedHashMap<>();
      MODULO_ATTRIBUTES.forEach(name -> attributes.put(name, modulo.text(name)));
      attributes.values().removeIf(String::isEmpty);
      found.fold(new FoldedAxis(along, attributes, labels));
    }
  }
}
