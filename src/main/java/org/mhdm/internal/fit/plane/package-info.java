/**
 * Estimates the blur of a 2D image from its power spectrum alone. The entry point is {@link
 * org.mhdm.internal.fit.plane.BlurFit}, and {@code docs/method.md} explains the model.
 *
 * <p>Lengths are in pixels, frequencies in cycles per pixel, and logarithms are natural. The terms
 * are:
 *
 * <ul>
 *   <li>specimen: the scene as it would look without blur or noise;
 *   <li>PSF (point spread function): the image of a single point, which is the blur's kernel;
 *   <li>FWHM: the PSF's full width at half maximum;
 *   <li>OTF (optical transfer function): the PSF's Fourier transform, which is the factor by which
 *       the blur multiplies each frequency;
 *   <li>bin: the Fourier coefficients of one range of frequency and one range of direction;
 *   <li>ring: all bins of one range of frequency;
 *   <li>family: a formula for the OTF with a few free parameters.
 * </ul>
 */
package org.mhdm.internal.fit.plane;
