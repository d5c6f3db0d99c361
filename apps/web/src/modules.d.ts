declare module "*.css";

declare module "virtual:gallery" {
  const examples: readonly import("./home/example").Example[];
  export default examples;
}
