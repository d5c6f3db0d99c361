export { create, parseDependencies } from "mathjs/number";
