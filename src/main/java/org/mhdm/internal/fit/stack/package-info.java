/**
 * Estimates a microscope's lens from a z-stack, by the covariance between its slices. The entry
 * point is {@link org.mhdm.internal.fit.stack.StackFit}, and {@code docs/method.md} gives the
 * method.
 *
 * <p>A power spectrum cannot tell a smooth specimen from a blur. But at each frequency within the
 * slices, a lens passes frequencies along z only up to a limit that its aperture sets, whatever the
 * specimen. {@link org.mhdm.internal.fit.stack.LensFit} finds that limit. The terms are:
 *
 * <ul>
 *   <li>lateral: within a slice, with lengths in pixels and frequencies in cycles per pixel;
 *   <li>axial: along z, with lengths in slices;
 *   <li>ring: the Fourier coefficients of each slice in a narrow band of lateral frequency;
 *   <li>OTF (optical transfer function), H(k, z): the factor by which the blur multiplies lateral
 *       frequency k of a plane that lies z slices from the focus;
 *   <li>cutoff: the highest lateral frequency that the lens passes;
 *   <li>misfit: a negative log likelihood, up to a constant.
 * </ul>
 */
package org.mhdm.internal.fit.stack;
