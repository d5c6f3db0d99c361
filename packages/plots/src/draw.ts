import { plot } from "@observablehq/plot";
import type { Chart } from "./chart";
import { curvesPlot } from "./curves";
import type { DrawOptions } from "./frame";
import { heatMapPlot } from "./heat-map";

/** One SVG element, with its title and legend inside it. */
export function drawChart(chart: Chart, options: DrawOptions = {}): SVGSVGElement {
  return plot("y" in chart ? heatMapPlot(chart, options) : curvesPlot(chart, options)) as SVGSVGElement;
}
