export { chartToSvg } from "@manybody/plots/svg";
