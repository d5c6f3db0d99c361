const STYLES = [
  "fill",
  "fill-opacity",
  "stroke",
  "stroke-width",
  "stroke-opacity",
  "stroke-dasharray",
  "stroke-linecap",
  "stroke-linejoin",
  "paint-order",
  "font-size",
  "font-weight",
  "font-style",
  "text-anchor",
  "dominant-baseline",
];

/** A drawing as a file of its own, dark on white whatever the page's theme. */
export function svgFile(svg: SVGSVGElement): string {
  const copy = svg.cloneNode(true) as SVGSVGElement;
  const holder = Object.assign(document.createElement("div"), { className: "on-paper" });
  document.body.append(holder);
  holder.append(copy);
  const elements = [copy, ...copy.querySelectorAll<SVGElement>(":not(style, title)")];
  const styles = elements.map((element) => {
    const computed = getComputedStyle(element);
    return STYLES.map((name) => computed.getPropertyValue(name));
  });
  holder.remove();
  elements.forEach((element, at) => {
    const inherited = styles[elements.indexOf(element.parentNode as SVGElement)];
    STYLES.forEach((name, which) => {
      if (styles[at][which] !== inherited?.[which] || element.hasAttribute(name))
        element.setAttribute(name, styles[at][which]);
    });
  });
  const { x, y, width, height } = svg.viewBox.baseVal;
  const paper = document.createElementNS(svg.namespaceURI, "rect");
  for (const [name, value] of Object.entries({ x, y, width, height, fill: "white", stroke: "none" }))
    paper.setAttribute(name, String(value));
  copy.prepend(paper);
  for (const [name, value] of Object.entries({ width, height, "font-family": "system-ui, sans-serif" }))
    copy.setAttribute(name, String(value));
  return new XMLSerializer().serializeToString(copy);
}
