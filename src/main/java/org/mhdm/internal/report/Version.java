package org.mhdm.internal.report;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;

/** The product's name and version, and the paper that it builds on. */
public final class Version {
  public static final String NAME = "MHDM Deconvolution";
  public static final String CITATION =
      "T. Wolf, S. Kindermann, E. Resmerita and L. Vese, \"Applications of multiscale hierarchical decomposition to blind deconvolution\", arXiv:2409.08734, 2024";
  public static final String NUMBER = read();

  private Version() {}

  private static String read() {
    try (BufferedReader reader =
        new BufferedReader(
            new InputStreamReader(
                Version.class.getResourceAsStream("version.txt"), StandardCharsets.UTF_8))) {
      return reader.readLine();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
