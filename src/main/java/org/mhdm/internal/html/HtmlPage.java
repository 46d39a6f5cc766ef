package org.mhdm.internal.html;

import java.util.List;
import java.util.Locale;
import org.mhdm.internal.text.Rounding;
import org.mhdm.internal.text.Table;
import org.mhdm.internal.verdict.Verdict;

/** Builds one HTML page. All text that it is given is escaped. */
public final class HtmlPage {
  private static final String STYLE =
      "body{font:15px/1.45 sans-serif;max-width:1120px;margin:2em auto;padding:0 1em;color:#222}"
          + "h1{overflow-wrap:anywhere}h2{margin-top:1.8em}h2,h3{break-after:avoid}"
          + "p:has(+figure){break-after:avoid}"
          + "table{border-collapse:collapse;margin:1em 0}caption{text-align:left;font-weight:bold}"
          + "td,th{padding:.2em .7em;text-align:right;border-bottom:1px solid #ccc}"
          + "td.text,th.text{text-align:left}tr,figure,.box{break-inside:avoid}"
          + "figure{display:inline-block;vertical-align:top;margin:0 8px 10px 0;min-width:150px;max-width:calc(50% - 8px)}"
          + "figcaption{font-size:13px;width:0;min-width:100%}figcaption small{display:block;color:#555}"
          + "img{display:block}figure>div,figure img{max-width:100%;height:auto}.pixels{image-rendering:pixelated}"
          + "svg{font-size:12px}figure>svg{max-width:100%;height:auto}"
          + ".bar{border-top:4px solid;margin-top:3px;font-size:12px;white-space:nowrap}"
          + ".box{border-left:6px solid #777;padding:.1em 1em;margin:1em 0}"
          + ".good{border-color:#009e73}.check,.failed{border-color:#d55e00}"
          + ".card{display:flex;gap:1em;overflow-wrap:anywhere;content-visibility:auto;contain-intrinsic-size:auto 130px}"
          + ".card>:first-child{flex:0 0 260px}.card>img{width:260px;height:128px}"
          + "@media print{body{font-size:11pt;margin:0}.card{content-visibility:visible}}";

  private final StringBuilder html = new StringBuilder();

  public HtmlPage(String title) {
    html.append("<!DOCTYPE html>\n<html lang=\"en\"><meta charset=\"utf-8\">");
    add("title", title);
    html.append("<style>" + STYLE + "</style>");
    add("h1", title);
  }

  public static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }

  public void heading(String text) {
    add("h2", text);
  }

  public void subheading(String text) {
    add("h3", text);
  }

  public void section(String heading, String text) {
    heading(heading);
    paragraph(text);
  }

  public void paragraph(String text) {
    add("p", text);
  }

  /** Adds nothing for no items. */
  public void list(List<String> items) {
    if (!items.isEmpty()) {
      html.append("<ul>");
      items.forEach(item -> add("li", item));
      html.append("</ul>");
    }
  }

  /** Adds a verdict with what it means and its warnings, beside a bar of its colour. */
  public void verdict(Verdict verdict, String meaning, List<String> warnings) {
    html.append(
        format(
            "<div class=\"box %s\"><p><b>Verdict: %s.</b> %s</p>",
            verdict, verdict, escape(meaning)));
    list(warnings);
    html.append("</div>\n");
  }

  /** Adds a table. A column is aligned to the left if its first cell is words. */
  public void table(String caption, Table table) {
    html.append("<table>");
    add("caption", caption);
    html.append("<thead>");
    List<Object> first = table.rows().isEmpty() ? null : table.rows().get(0);
    addRow("th", table.headings(), first);
    html.append("</thead>");
    table.rows().forEach(row -> addRow("td", row, first));
    html.append("</table>\n");
  }

  /** Adds a picture beside those before it, with its display range below its caption. */
  public void picture(String caption, Figure figure) {
    figure(caption, figure.html(caption), "<small>" + escape(figure.picture.range()) + "</small>");
  }

  public void chart(String caption, SvgChart chart) {
    figure(caption, chart.svg(), "");
  }

  /**
   * Adds one of many rows with a picture, a name and some lines, beside a bar of a verdict's
   * colour.
   *
   * @param link the address that the name leads to, or null
   * @param picture its address, or null
   */
  public void card(String verdict, String name, String link, String picture, List<String> lines) {
    html.append(format("<div class=\"box card %s\">", escape(verdict)));
    html.append(
        picture == null
            ? "<span></span>"
            : "<img loading=lazy alt=\"input and result\" src=\"" + escape(picture) + "\">");
    html.append("<div><b>").append(escape(verdict)).append("</b> ");
    html.append(
        link == null ? escape(name) : "<a href=\"" + escape(link) + "\">" + escape(name) + "</a>");
    lines.forEach(line -> html.append("<br>").append(escape(line)));
    html.append("</div></div>\n");
  }

  /** Puts the next picture at the start of a new row. */
  public void endRow() {
    html.append("<div></div>\n");
  }

  public String html() {
    return html + "</html>\n";
  }

  public static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  private void addRow(String tag, List<?> cells, List<Object> first) {
    html.append("<tr>");
    for (int column = 0; column < cells.size(); column++) {
      Object cell = cells.get(column);
      boolean words =
          first != null && !String.valueOf(first.get(column)).matches("null|[-+−]?\\d.*");
      html.append('<').append(tag).append(words ? " class=text>" : ">");
      html.append(
          cell == null
              ? "–"
              : escape(cell instanceof Double ? Rounding.text((Double) cell) : cell.toString()));
    }
    html.append("</tr>\n");
  }

  private void figure(String caption, String content, String more) {
    html.append("<figure>").append(content).append("<figcaption>").append(escape(caption));
    html.append(more).append("</figcaption></figure>");
  }

  private void add(String tag, String text) {
    html.append(format("<%s>%s</%s>\n", tag, escape(text), tag));
  }
}
