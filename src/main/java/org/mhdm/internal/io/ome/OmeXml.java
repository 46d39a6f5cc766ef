package org.mhdm.internal.io.ome;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.mhdm.internal.io.tiff.Numbers;
import org.mhdm.internal.text.Lengths;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** An element of OME-XML, of any schema version. What is absent reads as empty. */
public final class OmeXml {
  public static final OmeXml ABSENT = new OmeXml(null);

  private final Element element;

  private OmeXml(Element element) {
    this.element = element;
  }

  public static OmeXml parse(String xml) throws IOException {
    return parse(new InputSource(new StringReader(xml.trim())));
  }

  /** A DOCTYPE is refused, and with it every entity, external or expanding. */
  public static OmeXml parse(InputSource xml) throws IOException {
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newInstance();
      factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      DocumentBuilder builder = factory.newDocumentBuilder();
      builder.setErrorHandler(new DefaultHandler());
      return new OmeXml(builder.parse(xml).getDocumentElement());
    } catch (ParserConfigurationException | SAXException e) {
      throw new IOException("its OME-XML is not valid: " + e.getMessage(), e);
    }
  }

  public boolean exists() {
    return element != null;
  }

  public List<OmeXml> children(String name) {
    List<OmeXml> found = new ArrayList<>();
    Node first = exists() ? element.getFirstChild() : null;
    for (Node node = first; node != null; node = node.getNextSibling()) {
      String tag = node.getNodeName();
      if (node instanceof Element && tag.substring(tag.indexOf(':') + 1).equals(name)) {
        found.add(new OmeXml((Element) node));
      }
    }
    return found;
  }

  public OmeXml child(String name) {
    List<OmeXml> found = children(name);
    return found.isEmpty() ? ABSENT : found.get(0);
  }

  public String content() {
    return exists() ? element.getTextContent().trim() : "";
  }

  public String text(String attribute) {
    return exists() ? element.getAttribute(attribute) : "";
  }

  public double number(String attribute, double otherwise) {
    return Numbers.parse(text(attribute), otherwise);
  }

  /** A length in micrometres; NaN where it is absent or its unit unknown. */
  double microns(String attribute, String usualUnit) {
    String unit = text(attribute + "Unit");
    double length = number(attribute, 0) * Lengths.microns(unit.isEmpty() ? usualUnit : unit);
    return Numbers.positive(length, Double.NaN);
  }
}
