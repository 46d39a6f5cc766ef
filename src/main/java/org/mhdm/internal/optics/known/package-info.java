/** Kernels that the user knows: measured ones made ready for an image, and theoretical ones. */
package org.mhdm.internal.optics.known;
