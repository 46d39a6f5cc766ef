/** A caller's ImgLib2 images, with their axes, as sources and as results. */
package org.mhdm.internal.image.imglib;
