/** What ImageJ, OME and other programs mean by a TIFF's pages: axes, voxel size and optics. */
package org.mhdm.internal.io.dialect;
