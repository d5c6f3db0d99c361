export type { Element } from "./elements";
export { elements, findElement } from "./elements";
export type { RaukType } from "./rauk";
export { raukBondParameter, raukTypes } from "./rauk";
