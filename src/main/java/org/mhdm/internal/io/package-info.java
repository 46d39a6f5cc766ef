/**
 * Files to calibrated images and back, piece by piece.
 *
 * <pre>{@code
 * try (PixelSource in = ImageFiles.open(from);
 *     TiffWriter out = TiffWriter.create(to, in.info())) {
 *   out.write(0, 0, box, in.read(0, 0, box));
 * }
 * }</pre>
 */
package org.mhdm.internal.io;
