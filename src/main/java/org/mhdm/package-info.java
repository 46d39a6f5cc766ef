/**
 * Blind deconvolution of ImgLib2 images.
 *
 * <pre>{@code
 * Restoration result = new Mhdm(Settings.DEFAULTS).deconvolve(image);
 * Img<FloatType> sharper = result.restored();
 * Img<FloatType> psf = result.psf();
 * }</pre>
 *
 * <p>This package, {@code org.mhdm.model} and {@code org.mhdm.commands} keep working in every later
 * release. Anything under {@code org.mhdm.internal} may change.
 */
package org.mhdm;
