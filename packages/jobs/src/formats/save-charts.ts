import { chartsOf } from "../charts";
import type { JobFiles } from "../files";
import type { JobResult } from "../results";
import { chartToCsv } from "./csv";

const MOST_CHARTS = 200;

/** A result with several charts gets a file for each, with the chart's name after the path's own. */
export async function saveCharts(
  result: JobResult,
  path: string,
  files: JobFiles,
  listeners: { onWarning?(message: string): void; onChartSaved?(path: string): void },
): Promise<void> {
  const charts = chartsOf(result);
  function warn(message: string): void {
    result.warnings.push(message);
    listeners.onWarning?.(message);
  }
  if (charts.length === 0) warn(`No result has an axis, so "${path}" is not written.`);
  if (charts.length > MOST_CHARTS)
    warn(`Of ${charts.length} charts, only the first ${MOST_CHARTS} are written.`);
  const toText =
    /\.svg$/i.test(path) && charts.length > 0 ? (await import("@manybody/plots/svg")).chartToSvg : chartToCsv;
  for (const chart of charts.slice(0, MOST_CHARTS)) {
    const name =
      charts.length > 1
        ? `${path.slice(0, -4)}-${chart.name.replace(/[^\p{L}\d.=,_-]/gu, "_")}${path.slice(-4)}`
        : path;
    const text = toText(chart);
    const where = await files.write(name, (write) => write(text));
    listeners.onChartSaved?.(where);
  }
}
