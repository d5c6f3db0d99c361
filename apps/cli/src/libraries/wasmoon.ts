export { LuaFactory } from "wasmoon";
