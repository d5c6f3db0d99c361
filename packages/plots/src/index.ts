export type { Axis, Chart, Curves, HeatMap, Series } from "./chart";
export { drawChart } from "./draw";
export type { DrawOptions } from "./frame";
