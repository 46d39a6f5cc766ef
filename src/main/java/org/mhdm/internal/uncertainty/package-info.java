/** The standard deviation that the camera's noise leaves in each voxel of a result. */
package org.mhdm.internal.uncertainty;
