/**
 * Blurs, and their blind estimate from an image's power spectrum.
 *
 * <pre>{@code
 * PowerSpectrum spectrum = PowerSpectrum.of(image, basis, coefficients, task);
 * BlurFit fit = BlurFit.of(spectrum, Family.AUTO, microscope, task);
 * float[] transfer = fit.blur().sample(fx, fy);
 * }</pre>
 *
 * <p>Lengths are in pixels and frequencies in cycles per pixel. Axes 0, 1 and 2 are x, y and z, and
 * x runs fastest in arrays. {@code docs/blur.md} explains the model.
 */
package org.mhdm.internal.fit.plane;
